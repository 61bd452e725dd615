// Import this before any firmware module. Node can then load one for its constants and tables, but not call its C.

Object.assign(globalThis, {
  native: (name: string) => (): never => {
    throw new Error(`${name} exists only in the firmware`);
  },
});
