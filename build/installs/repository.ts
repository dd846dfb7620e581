import { Project, VERSION } from "./project";

/** Commits the working tree to a new repository, tags the version, and returns its git URL. */
export function publishToGit(): string {
  const repository = new Project({ GIT_CONFIG_GLOBAL: "/dev/null" });
  const git = (...args: string[]) =>
    repository.run("git", "-c", "user.name=Test", "-c", "user.email=test@example.invalid", ...args);
  git("init", "--initial-branch=main");
  git(`--work-tree=${process.cwd()}`, "add", "--all");
  git("commit", "--message=Release");
  git("tag", `v${VERSION}`);
  return `file://${repository.folder}`;
}
