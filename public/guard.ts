// Says why a page cannot start. It is inlined as a classic script, since it speaks when no other script loads.

function explain(...parts: (string | Node)[]): void {
  const message = document.createElement("p");
  message.className = "card failure";
  message.setAttribute("role", "alert");
  message.append(...parts);
  document.querySelector("main")?.replaceChildren(message);
  document.body.dataset.state = "error";
}

function code(text: string): HTMLElement {
  return Object.assign(document.createElement("code"), { textContent: text });
}

let entryFailed = false;
addEventListener(
  "error",
  ({ target }) => {
    entryFailed ||= target instanceof HTMLScriptElement && target.id === "entry";
  },
  { capture: true },
);

// Module scripts have run or failed by then.
addEventListener("DOMContentLoaded", () => {
  if (location.protocol === "file:") {
    explain(
      "Browsers do not run Sojourn straight from a folder: it has to be served over HTTP. In the site’s folder, run ",
      code("python3 -m http.server 8080 --bind 127.0.0.1"),
      " and open ",
      code("http://127.0.0.1:8080/"),
      ". Any static server will do, and in the source there is ",
      code("make serve"),
      ".",
    );
  } else if (entryFailed) {
    explain(
      "Sojourn’s script did not load, perhaps because a new release has just come out. Reload the page.",
    );
  }
});
