import Modules from "modules";
import type { SettingValue } from "../system/settings.js";
import type { Protocol } from "./protocol.js";

/** Only the active protocol is loaded: all four would not fit in RAM. */
export function loadProtocol(name: SettingValue<"protocol">): Protocol<unknown> {
  switch (name) {
    case "clever":
      return Modules.importNow("protocols/clever/index") as Protocol<unknown>;
    case "topway":
      return Modules.importNow("protocols/topway/index") as Protocol<unknown>;
    case "dwin":
      return Modules.importNow("protocols/dwin/index") as Protocol<unknown>;
    default:
      return Modules.importNow("protocols/digole/index") as Protocol<unknown>;
  }
}
