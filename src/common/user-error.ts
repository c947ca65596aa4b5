/** A failure that the user can mend. It is printed without a stack trace. */
export class UserError extends Error {
  constructor(
    message: string,
    readonly status: number = 1,
  ) {
    super(message);
  }
}
