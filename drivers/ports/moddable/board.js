// The module "board" under mcconfig. It is preloaded, so this runs in the linker.
import file from "board-file";
import { withDefaults } from "drivers/boards/defaults";

export default withDefaults(file);
