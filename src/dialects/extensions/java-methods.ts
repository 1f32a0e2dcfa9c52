import type { Engine } from '../../engine/engine';
import { type FunctionCall, rewriteCalls } from '../../stylesheet/calls';
import type { Rewrite } from '../../stylesheet/rewrite';
import { stringLiteral } from '../../xpath/ast';
import { ERR, localNameOf, uriOf } from '../../xpath/names';
import { declaredFunctions } from './declared-functions';

/** The ways in which Saxon and Xalan name a class or a package. */
const JAVA_NAMESPACE =
  /^(?:java:|xalan:\/\/|http:\/\/xml\.apache\.org\/(?:xalan|xslt)\/(?:xsltc\/)?java\/?|(?=(?:[a-z_]\w*\.)+[A-Z][\w$]*$))(.*)/;

/** A reflexive call to a Java method fails where the run reaches it, and not for the whole stylesheet. */
export function javaMethods(engine: Pick<Engine, 'callsExtensions'>): Rewrite {
  return {
    stylesheet(stylesheet) {
      const declared = declaredFunctions(stylesheet);
      rewriteCalls(stylesheet, /[:}][\w.-]+\s*\(/, (call) => {
        const className = call.name.startsWith('Q{') ? JAVA_NAMESPACE.exec(uriOf(call.name))?.[1] : undefined;
        if (className === undefined || declared.has(call.name) || call.startsPattern) return undefined;
        const failure = failureOf(call, className);
        if (!engine.callsExtensions) return failure;
        // The classpath may hold an extension function of this name.
        const name = `QName(${stringLiteral(uriOf(call.name))},'${localNameOf(call.name)}')`;
        const parameters = call.args.map((_, index) => `$p${index}`);
        const fallback = `function(${parameters}){${failureOf({ ...call, args: parameters }, className)}}`;
        return `((function-lookup(${name},${call.args.length}),${fallback})[1](${call.args}))`;
      });
    },
  };
}

function failureOf({ name, node, args }: FunctionCall, className: string): string {
  const method = [className, localNameOf(name)].filter(Boolean).join('.');
  const advice = 'Override this template, or guard the call with function-available()';
  const message = `${node.name}() calls the Java method ${method}, which neither engine can do. ${advice}.`;
  return `error(QName('${ERR}','XTDE1425'),${stringLiteral(message)},(${args.map((arg) => `(${arg})`)}))`;
}
