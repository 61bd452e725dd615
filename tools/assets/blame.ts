import { InputError } from "../text-file.js";

/** Runs `work`, and turns what it throws into one line that starts with the place: a file, a line or an element. */
export async function blame<Result>(place: string, work: () => Result | Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    const { message } = error as Error;
    throw new InputError(message.startsWith(`${place}:`) ? message : `${place}: ${message}`, { cause: error });
  }
}
