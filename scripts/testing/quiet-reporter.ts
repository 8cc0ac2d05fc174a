// Vitest's usual report, without the lines for files that pass. Failures and what tests print still show.
import { DefaultReporter, type TestModule } from 'vitest/node';

/** A CI log shows a line only once it has ended. */
const DOTS_IN_A_LINE = 40;

export default class QuietReporter extends DefaultReporter {
  private dots = 0;

  protected override printTestModule(file: TestModule): void {
    if (file.state() === 'failed') {
      this.endLine();
      super.printTestModule(file);
    } else if (!this.isTTY) {
      // A terminal has Vitest's live summary instead.
      this.ctx.logger.outputStream.write('·');
      if (++this.dots === DOTS_IN_A_LINE) this.endLine();
    }
  }

  override onUserConsoleLog(...args: Parameters<DefaultReporter['onUserConsoleLog']>): void {
    this.endLine();
    super.onUserConsoleLog(...args);
  }

  private endLine(): void {
    if (this.dots > 0) this.log();
    this.dots = 0;
  }
}
