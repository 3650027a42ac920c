// Asks for the chart's files while screen.js is still on its way, if the screen will open with the chart.

import { phoneQuery } from "./desk/phone";

/** Given by build.mjs. */
declare const CHART_FILES: string[];

if (!phoneQuery.matches || location.hash === "#chart")
  for (const name of CHART_FILES) {
    const href = new URL(name, import.meta.url).href;
    document.head.append(Object.assign(document.createElement("link"), { rel: "modulepreload", href }));
  }
