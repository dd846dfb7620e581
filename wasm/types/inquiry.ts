/** How to follow, and to end, a question that is put to a finished fit. */
export interface InquiryOptions<Answer> {
  /** Aborting rejects with the signal's reason. An `Analysis` stays usable. */
  signal?: AbortSignal;
  /** Called with each early answer. The final one is what the promise resolves with. */
  onAnswer?: (answer: Answer) => void;
  /** Called every few tens of milliseconds, with a guess from 0 to 1. */
  onProgress?: (fraction: number) => void;
}
