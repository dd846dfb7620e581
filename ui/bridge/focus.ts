// Moves the keyboard's focus, which a view cannot.

/** Opens the disclosures that hold a control, and goes to it. */
export function goToControl(id: string): void {
  const control = document.getElementById(id);
  for (let fold = control?.closest("details"); fold; fold = fold.parentElement?.closest("details"))
    fold.open = true;
  control?.focus({ preventScroll: true });
  if (control instanceof HTMLInputElement && control.type === "text") {
    control.setSelectionRange(control.value.length, control.value.length);
  }
  control?.scrollIntoView({ block: "center" });
}

/** If a patch removes or hides what had the focus, the heading of what was patched takes it. */
export function keepingFocus(patched: HTMLElement, patch: () => void): void {
  const hadFocus = document.activeElement !== document.body;
  patch();
  const now = document.activeElement;
  if (hadFocus && (now === document.body || now?.matches("details:not([open]) form *"))) {
    patched.querySelector<HTMLElement>(":is(h1, h2)[tabindex]")?.focus({ preventScroll: true });
  }
}
