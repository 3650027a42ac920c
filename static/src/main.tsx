import { render } from "preact";

import { Screen } from "./shell/Screen";
import { startSync } from "./state/sync";

startSync();
render(<Screen />, document.getElementById("screen")!);
