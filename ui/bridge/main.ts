// The page's entry point.

import { failureOf, warmUp } from "sojourn";
import { Charts } from "../charts/charts";
import { App } from "./app";
import { followHistory, recordPlace } from "./history";
import { listen } from "./listen";
import { showUnmounted } from "./mount";
import { Session } from "./session";

const root = document.getElementById("app") as HTMLElement;
const charts = new Charts(root, (from, until) => app.dispatch({ type: "window", from, until }));
const app: App = new App(
  root,
  (effect) => session.perform(effect),
  ({ phase, title, place }) => {
    document.body.dataset.state = session.opening > 0 ? "reading" : phase;
    recordPlace(place);
    document.title = title;
    charts.sync();
  },
);
const session: Session = new Session(app.dispatch, charts);

followHistory(app.dispatch);
listen(app.dispatch, session);
// In the pixels of a 16 px root, so that a diagram grows with the text on a projector.
const width = () =>
  (root.clientWidth * 16) / Number.parseFloat(getComputedStyle(document.documentElement).fontSize);
new ResizeObserver(() => app.dispatch({ type: "resize", width: width() })).observe(
  document.getElementById("masthead") as HTMLElement,
);
app.mount().catch(showUnmounted);
warmUp().then(
  () => app.dispatch({ type: "ready" }),
  (error) => app.dispatch({ type: "failed", failure: failureOf(error) }),
);
