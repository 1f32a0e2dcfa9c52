/** The toolkit's `output-message` template starts each message with this pair, which its own logger takes off. */
const CODE_AND_LEVEL = /<\?error-code (\w+)\?>\s*<\?level (\w+)\?>/;

/** Takes the toolkit's processing instructions off a message. Its code stays, in the toolkit's usual brackets. */
export function readableMessage(message: string): string {
  return message.replace(CODE_AND_LEVEL, (_, code: string, level: string) =>
    message.includes(`[${code}]`) ? '' : `[${code}][${level}]: `,
  );
}
