/** Lines that scroll by, and under them, on a terminal, a picture that is redrawn in place. */
export class Screen {
  readonly canDraw = process.stdout.isTTY === true && process.env.TERM !== 'dumb';
  private footer: string[] = [];
  private drawnRows = 0;

  print(line: string): void {
    this.write(`${line}\n`);
  }

  /** What is said about the input stays out of a pipe. */
  note(text: string): void {
    if (this.canDraw && process.stderr.isTTY) this.print(text);
    else console.error(text);
  }

  setFooter(lines: string[]): void {
    if (!this.canDraw || lines.join('\n') === this.footer.join('\n')) return;
    this.footer = lines;
    this.write('');
  }

  private write(text: string): void {
    const { rows, columns } = process.stdout;
    const erase = this.drawnRows > 0 ? `\x1b[${this.drawnRows}A\r\x1b[J` : '';
    // A footer that wraps or scrolls could not be erased.
    const footer = this.footer
      .slice(-Math.max((rows || Infinity) - 2, 1))
      .map((line) => `${line.slice(0, (columns || Infinity) - 1)}\n`);
    this.drawnRows = footer.length;
    process.stdout.write(erase + text + footer.join(''));
  }
}
