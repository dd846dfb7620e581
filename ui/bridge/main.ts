// The page's entry point.

import { failureOf, warmUp } from "sojourn";
import { Charts } from "../charts/charts";
import { App } from "./app";
import { listen } from "./listen";
import { showUnmounted } from "./mount";
import { Session } from "./session";

const root = document.getElementById("app") as HTMLElement;
const charts = new Charts(root);
const app = new App(
  root,
  (effect) => session.perform(effect),
  () => charts.sync(),
);
const session: Session = new Session(app.dispatch, charts);

listen(app.dispatch, session);
new ResizeObserver(() => app.dispatch({ type: "resize", width: root.clientWidth })).observe(
  document.getElementById("masthead") as HTMLElement,
);
app.mount().catch(showUnmounted);
warmUp().then(
  () => app.dispatch({ type: "ready" }),
  (error) => app.dispatch({ type: "failed", failure: failureOf(error) }),
);
