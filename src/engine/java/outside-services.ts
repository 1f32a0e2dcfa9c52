import { Tokens } from '../../inputs/tokens';
import { checkReadable } from '../../permissions';
import type { Rewrite } from '../../stylesheet/rewrite';
import type { Documents } from '../../xml/documents';
import { fileBehind, isJarUri } from '../../xml/paths';

/** A stylesheet can call a service too, so these questions are kept apart from those of all other inputs. */
const asked = (question: string): string => Tokens.of('saxon') + question;

/** Answers host/Outside.java. They are services, because the questions of `Resources.input` go to a copy's build. */
export function outsideServices(documents: Documents): Rewrite['services'] {
  const { inputs } = documents.loader;
  return {
    bytes: (uri) => documents.readBinary(uri).toString('base64'),
    // Sealed inputs throw for a question that they lack, so the host does not go on to look for itself.
    known(question) {
      if (inputs.isSealed) return inputs.once(asked(question), () => '');
      const [, subject = ''] = new Tokens(question).rest();
      if (/^(jar:)?file:/i.test(subject))
        checkReadable(fileBehind(isJarUri(subject) ? subject : subject.replace(/^jar:/i, '')));
      return inputs.find(asked(question))?.toString();
    },
    keep(argument) {
      const [question = '', outcome = ''] = new Tokens(argument).rest();
      return inputs.once(asked(question), () => outcome);
    },
  };
}
