import { ERR } from '../../xpath/names';
import type { Reply } from '../runtime/requests';

const WRAPPED = /^Static error in XPath expression supplied to xsl:evaluate: (.*?)\.? Expression: \{/s;

/** Saxon drops the code of a static error inside `xsl:evaluate`, so the code is recovered from the wording. */
const CODES: [RegExp, string][] = [
  [/^Undeclared variable/, 'XPST0008'],
  [
    /^Cannot find a .*function|\(\) (does not exist|cannot be called with)|^Unknown (system|constructor) function/,
    'XPST0017',
  ],
  [/^Namespace prefix .* has not been declared|^Undeclared namespace prefix/, 'XPST0081'],
  [/^Unknown (atomic|simple) type/, 'XPST0051'],
];

/** The reply for an error with a code such as `Q{uri}name`, or with none. */
export function errorReply(code: string, message: string): string {
  const [, uri = '', localName = ''] = /^(?:Q\{(.*)\})?(.*)$/.exec(code) ?? [];
  return JSON.stringify({ error: [uri, localName, message] } satisfies Reply);
}

/** Rewords a static error from `xsl:evaluate` as one in the user's expression, without our code around it. */
export function unwrapped(reply: string): string {
  if (!reply.startsWith('{"error"')) return reply;
  const message = WRAPPED.exec(JSON.parse(reply).error[2] ?? '')?.[1];
  if (message === undefined) return reply;
  return errorReply(`Q{${ERR}}${CODES.find(([wording]) => wording.test(message))?.[1] ?? 'XPST0003'}`, message);
}
