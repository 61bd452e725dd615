// All that the firmware takes from the Moddable SDK. build/bundle.ts supplies the same elsewhere.

/** Binds a C function written against xsmc.h. The name must be a literal. */
declare function native<Signature>(name: string): Signature;

declare module "modules" {
  const Modules: {
    /** Runs a module, named by its path without extension, and returns its default export. */
    importNow(name: string): unknown;
  };
  export default Modules;
}

declare module "Resource" {
  /** A file of fonts/data, in place in flash. */
  const Resource: new (name: string) => ArrayBufferLike;
  export default Resource;
}

/** The board file that this image was built for. */
declare module "board" {
  const board: unknown;
  export default board;
}
