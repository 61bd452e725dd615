/** Something wrong with what the user gave. Its message is the whole story, so no stack trace is shown. */
export class InputError extends Error {
  /** The message may quote a file, whose control characters must neither break the line nor reach the terminal. */
  constructor(message: string, options?: ErrorOptions) {
    super(
      message.replace(/\p{Cc}/gu, (control) => `\\x${control.charCodeAt(0).toString(16).padStart(2, "0")}`),
      options,
    );
  }
}

/** Runs `work`, and turns what it throws into one line that starts with the place: a file, a line or an element. */
export async function blame<Result>(place: string, work: () => Result | Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    const { message } = error as Error;
    throw new InputError(message.startsWith(`${place}:`) ? message : `${place}: ${message}`, { cause: error });
  }
}
