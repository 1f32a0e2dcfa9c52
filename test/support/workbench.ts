import type { Browser, Locator, Page } from 'playwright-core';
import { onTestFinished } from 'vitest';
import { packagePath } from '../../src/package-path';
import type { Project } from './project';

/** VS Code draws spaces in editors as no-break spaces. */
function loosely(text: string): RegExp {
  return new RegExp(text.replace(/[$()*+.?[\\\]^{|}/]/g, '\\$&').replaceAll(' ', '\\s'));
}

/** A VS Code window in the browser, worked as a user would. Every step waits for what it should bring about. */
export class Workbench {
  private constructor(readonly page: Page) {}

  /** Opens a folder, with one of its files, and leaves the question of trust to the caller. */
  static async open(browser: Browser, url: string, project: Project, file: string): Promise<Workbench> {
    const context = await browser.newContext({ viewport: { width: 1400, height: 860 } });
    context.setDefaultTimeout(60_000);
    await context.route(
      ({ hostname }) => hostname !== '127.0.0.1',
      (route) => route.abort(),
    );
    const workbench = new Workbench(await context.newPage());
    onTestFinished(async ({ task }) => {
      if (task.result?.state === 'fail') await workbench.screenshot(`failed-${task.name.replace(/\W+/g, '-')}`);
      await context.close();
    });
    const payload = JSON.stringify([['openFile', `vscode-remote://${new URL(url).host}${project.path(file)}`]]);
    await workbench.page.goto(`${url}/?${new URLSearchParams({ folder: project.folder, payload })}`);
    return workbench;
  }

  find(selector: string, text?: string | RegExp): Locator {
    const hasText = typeof text === 'string' ? loosely(text) : text;
    return this.page.locator(selector, { hasText }).filter({ visible: true }).first();
  }

  see(selector: string, text?: string | RegExp): Promise<void> {
    return this.find(selector, text).waitFor();
  }

  line(text: string): Locator {
    return this.find('.editor-instance .view-line', text);
  }

  /** The extension shows its button once it is active and has seen the file. */
  get debugButton(): Locator {
    return this.find('.editor-actions [aria-label^="Debug Transformation"]');
  }

  async answerTrust(button: 'Yes, I trust' | "No, I don't trust"): Promise<void> {
    await this.find('.monaco-dialog-box .monaco-button', button).click();
  }

  async pick(text: string): Promise<void> {
    await this.find('.quick-input-list .monaco-list-row', text).click();
  }

  async command(title: string): Promise<void> {
    await this.page.keyboard.press('F1');
    await this.find('.quick-input-box input').fill(`>${title}`);
    await this.pick(title);
  }

  /** A menu takes no click for a moment after it opens, but it takes the keyboard. */
  async chooseInMenu(title: string): Promise<void> {
    await this.find('.monaco-menu .action-label', title).hover();
    await this.page.keyboard.press('Enter');
  }

  /** Fills in the input box that is open. */
  async answer(text: string): Promise<void> {
    await this.find('.quick-input-box input').fill(text);
    await this.find('.quick-input-box input').press('Enter');
  }

  async evaluate(expression: string): Promise<void> {
    await this.command('Debug Console: Focus on Debug Console View');
    await this.find('.repl-input-wrapper .view-lines').click();
    await this.page.keyboard.insertText(expression);
    await this.page.keyboard.press('Enter');
    await this.see('.repl .evaluation-result');
  }

  /** Opens a file by the explorer, in which its folders must be closed. */
  async openFile(name: string): Promise<void> {
    await this.command('File: Focus on Files Explorer');
    for (const part of name.split('/')) await this.find(`.explorer-item[aria-label*="${part}"]`).click();
    await this.find(`.editor-instance .monaco-editor[data-uri$="${name}"] .view-lines`).click();
  }

  tabs(): Promise<string[]> {
    return this.page.locator('.tab .label-name').allInnerTexts();
  }

  /** The frames in the call stack that have no room for their line number, which then wraps out of sight. */
  framesWithHiddenLine(): Promise<string[]> {
    const hiding = (frames: Element[]) => {
      const boxOf = (frame: Element, selector: string) => frame.querySelector(selector).getBoundingClientRect();
      return frames
        .filter((frame) => boxOf(frame, '.line-number').top >= boxOf(frame, '.file-name').bottom)
        .map((frame) => frame.textContent);
    };
    return this.page.locator('.debug-call-stack .stack-frame').evaluateAll(hiding);
  }

  /** At its left end, as the middle of a long line would scroll the editor sideways. */
  async clickLine(text: string): Promise<void> {
    await this.line(text).click({ position: { x: 2, y: 5 } });
  }

  async sessionEnded(): Promise<void> {
    await this.page.locator('.statusbar.debugging').waitFor({ state: 'detached' });
  }

  /** Gives Variables and the call stack the room that a reader of a screenshot needs. */
  async tidyDebugView(): Promise<void> {
    for (const title of ['Watch', 'Breakpoints']) await this.find('.sidebar .pane-header .title', title).click();
    const sidebar = await this.find('.part.sidebar').boundingBox();
    await this.drag(sidebar.x + sidebar.width, sidebar.y + 100, 90, 0);
    const watch = await this.find('.sidebar .pane-header', 'Watch').boundingBox();
    await this.drag(watch.x + 100, watch.y, 0, 240);
  }

  private async drag(x: number, y: number, right: number, down: number): Promise<void> {
    await this.page.mouse.move(x, y);
    await this.page.mouse.down();
    await this.page.mouse.move(x + right, y + down, { steps: 3 });
    await this.page.mouse.up();
  }

  async setBreakpoint(text: string): Promise<void> {
    await this.clickLine(text);
    await this.page.keyboard.press('F9');
    await this.see('.glyph-margin-widgets [class*="codicon-debug-breakpoint"]');
  }

  /** Puts the pointer on the middle of a word of a line. */
  async pointAt(lineText: string, word: string): Promise<{ x: number; y: number }> {
    const point = await this.line(lineText).evaluate((line, wanted) => {
      let offset = line.textContent.indexOf(wanted) + Math.floor(wanted.length / 2);
      const walker = document.createTreeWalker(line, NodeFilter.SHOW_TEXT);
      while (walker.nextNode() && offset >= walker.currentNode.length) offset -= walker.currentNode.length;
      const range = document.createRange();
      range.setStart(walker.currentNode, offset);
      range.setEnd(walker.currentNode, offset + 1);
      const box = range.getBoundingClientRect();
      return { x: box.x + 2, y: box.y + box.height / 2 };
    }, word);
    await this.page.mouse.move(point.x, point.y, { steps: 2 });
    return point;
  }

  /** The debug hover's value. VS Code can miss a pointer that jumps into the editor, so poll this. */
  async hoverOver(lineText: string, word: string): Promise<string | null> {
    await this.line(lineText).hover({ position: { x: 2, y: 5 } });
    await this.pointAt(lineText, word);
    return this.find('.debug-hover-widget .value').textContent({ timeout: 5000 });
  }

  /** The text of the editor lines that carry a decoration. They are matched by height, as the two are separate layers. */
  linesUnder(decoration: string): Promise<string[]> {
    return this.page.evaluate((selector) => {
      const lines = [...document.querySelectorAll(`.editor-instance .view-overlays ${selector}`)].flatMap((mark) =>
        [...mark.closest('.monaco-editor').querySelectorAll('.view-line')].filter(
          (line) => line.style.top === mark.parentElement.style.top,
        ),
      );
      return [...new Set(lines)].map((line) => line.textContent.replace(/\s/g, ' ').trim());
    }, decoration);
  }

  /** The characters of an editor that lie under each decoration. */
  textsUnder(editor: Locator, decoration: string): Promise<string[]> {
    return editor.evaluate((root, selector) => {
      const characters = [];
      const walker = document.createTreeWalker(root.querySelector('.view-lines'), NodeFilter.SHOW_TEXT);
      while (walker.nextNode()) {
        for (const [offset, text] of walker.currentNode.data.split('').entries()) {
          const range = document.createRange();
          range.setStart(walker.currentNode, offset);
          range.setEnd(walker.currentNode, offset + 1);
          const { x, y, width, height } = range.getBoundingClientRect();
          characters.push({ text, x: x + width / 2, y: y + height / 2 });
        }
      }
      return [...root.querySelectorAll(`.view-overlays ${selector}`)].flatMap((mark) => {
        const { left, right, top, bottom } = mark.getBoundingClientRect();
        const under = characters.filter(({ x, y }) => left < x && x < right && top < y && y < bottom);
        return under.map(({ text }) => text).join('') || [];
      });
    }, decoration);
  }

  /** The text that decorations put after an editor's lines. */
  remarksIn(editor: Locator): Promise<string> {
    return editor
      .locator('.view-line span')
      .evaluateAll((spans) => spans.map((span) => getComputedStyle(span, '::after').content).join(' '));
  }

  async debugAction(button: string): Promise<void> {
    await this.find(`.sidebar .title-actions [aria-label^="${button}"]:not(.disabled)`).click();
  }

  async screenshot(name: string): Promise<void> {
    await this.page.screenshot({ path: packagePath('.cache', 'screenshots', `${name}.png`) });
  }
}
