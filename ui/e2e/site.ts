// Where the built site's files are. Tests run from the repository's root.

import { readdirSync } from "node:fs";
import { join } from "node:path";

export const SITE = "dist/site";
/** The folder that has everything but the pages. */
export const RELEASE = readdirSync(SITE).find((name) => name.startsWith("release-")) ?? "";
export const EXAMPLES = `${SITE}/${RELEASE}/examples`;
export const REAL_LOG = `${EXAMPLES}/haproxy-pool.log`;
export const SAMPLED = [`${EXAMPLES}/web-sampled.csv`, `${EXAMPLES}/web-model.json`];

export const SITE_FILES = readdirSync(SITE, { recursive: true, withFileTypes: true })
  .filter((entry) => entry.isFile())
  .map((entry) => join(entry.parentPath, entry.name).slice(SITE.length + 1));
