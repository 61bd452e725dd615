import { ASSETS, LONGEST_NAME, TOPWAY_PROJECTS } from "../../storage/names.js";

/** Throws unless the store could hold an asset of this name. */
export function checkedName(name: string): string {
  let printable = true;
  for (let index = 0; index < name.length; index++) printable &&= name[index] >= " " && name[index] <= "~";
  if (!printable) throw new Error("a file's name must be printable ASCII");
  if (!name.startsWith(ASSETS) || name.endsWith("/") || name.length > LONGEST_NAME) {
    throw new Error(`no file can be called "${name}"`);
  }
  return name;
}

/** The store's name for a path on the drive, in which case and the kind of slash mean nothing. */
export function storedName(path: string): string {
  const parts = path.toLowerCase().replaceAll("\\", "/").split("/");
  // Many terminals send no folder. A project's own files then go to the default project.
  if (["project", "usr.bin", "password"].includes(parts.join("/"))) parts.unshift("thmt");
  const name = ASSETS + parts.filter((part) => part && part !== "." && part !== "..").join("/");
  const inProject = name.startsWith(TOPWAY_PROJECTS.toLowerCase());
  return checkedName(inProject ? TOPWAY_PROJECTS + name.slice(TOPWAY_PROJECTS.length) : name);
}
