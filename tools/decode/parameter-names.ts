/** The names that a handler gives the parameters after its context. */
export function parameterNames(handler: (...values: never) => void): string[] {
  const list = /^[\w\s]*\(([^)]*)\)/.exec(handler.toString())?.[1] ?? "";
  const parameters = list.replace(/\{[^}]*\}/g, "context").split(",");
  const names = parameters.slice(1).map((parameter) => /^\s*_?(\w*)/.exec(parameter)?.[1] ?? "");
  // The bundler numbers a name that shadows another. An author numbers only names that come in pairs, as x1 and x2 do.
  const stems = names.map((name) => name.replace(/\d+$/, ""));
  const paired = (stem: string): boolean => stems.indexOf(stem) !== stems.lastIndexOf(stem);
  return names.map((name, index) => (paired(stems[index]) ? name : name.replace(/(?<=\D)[2-9]$/, "")));
}
