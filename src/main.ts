/** Without arguments we are a debug adapter. Each front end loads only when it is called for. */
export function main(args: string[]): void {
  if (args.length === 0) {
    (require('./adapter/stdio') as typeof import('./adapter/stdio')).serveOnStdio();
  } else if (args[0] === 'mcp' && !args.some((arg) => arg === '--help' || arg === '-h')) {
    (require('./mcp/serve') as typeof import('./mcp/serve')).serveMcp(args.slice(1));
  } else {
    void (require('./cli/command') as typeof import('./cli/command')).runCommandLine(args);
  }
}
