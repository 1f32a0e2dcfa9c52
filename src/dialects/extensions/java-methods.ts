import type { Engine } from '../../engine/engine';
import { CALL_METHOD } from '../../engine/runtime/vocabulary';
import { buildFunctionsIn } from '../../inputs/build-functions';
import type { Inputs } from '../../inputs/inputs';
import { whyNoCode } from '../../permissions';
import { rewriteCalls } from '../../stylesheet/calls';
import type { Rewrite } from '../../stylesheet/rewrite';
import { stringLiteral } from '../../xpath/ast';
import { ERR, localNameOf, uriOf } from '../../xpath/names';
import { declaredFunctions } from './declared-functions';
import { UNKNOWN_FUNCTION } from './foreign-functions';

/** The ways in which Saxon and Xalan name a class or a package. */
const JAVA_NAMESPACE =
  /^(?:java:|xalan:\/\/|http:\/\/xml\.apache\.org\/(?:xalan|xslt)\/(?:xsltc\/)?java\/?|(?=(?:[a-z_]\w*\.)+[A-Z][\w$]*$))(.*)/;

/** The methods that a copy may call anew, as they change nothing outside and always give the same. One with no class is a value's own. */
const HARMLESS =
  /^(java\.(lang\.(String\w*|Math|Integer|Long|Short|Double|Float|Boolean|Character)|math\.\w+|text\.\w+|net\.URL(En|De)coder|util\.(Locale|regex\.\w+|\w*(List|Map|Set)|StringTokenizer))\.)?(?!random$)[\w-]+$/;

/** For the `Q{uri}name` of a function that is a Java method, its class and name, such as `java.lang.Math.max`. */
export function javaMethodOf(name: string): string | undefined {
  const owner = name.startsWith('Q{') ? JAVA_NAMESPACE.exec(uriOf(name))?.[1] : undefined;
  return owner === undefined ? undefined : [owner, localNameOf(name)].filter(Boolean).join('.');
}

/**
 * Calls to Java methods by reflection, as Xalan and older Saxons make them. They are made where `isWanted`. Any other fails
 * where the run reaches it, and not for the whole stylesheet.
 */
export function javaMethods(engine: Pick<Engine, 'callsExtensions'>, isWanted: boolean, inputs: Inputs): Rewrite {
  const obstacleFor = (method: string): string | undefined => {
    const processor = buildFunctionsIn(inputs)?.processor;
    if (processor && !HARMLESS.test(method))
      return `whose answer ${processor} does not tell, and which must not run again`;
    if (!isWanted)
      return 'which Saxon-HE and SaxonJS cannot do. If Xalan or the JDK runs this stylesheet, set "dialect" to "xalan" or "xsltc"';
    if (!engine.callsExtensions) return 'which SaxonJS cannot do. Set "engine" to "saxon-java"';
    return !inputs.isSealed && whyNoCode() ? `which is refused, because ${whyNoCode()}` : undefined;
  };
  return {
    stylesheet(stylesheet) {
      const declared = declaredFunctions(stylesheet);
      rewriteCalls(stylesheet, /[:}][\w.-]+\s*\(/, (call) => {
        const method = javaMethodOf(call.name);
        if (method === undefined || declared.has(call.name) || call.startsPattern) return undefined;
        const obstacle = obstacleFor(method);
        const callWith = (args: string[]): string => {
          if (!obstacle) return `${CALL_METHOD}(${[stringLiteral(method), ...args]})`;
          const message = `${call.node.name}() calls the Java method ${method}, ${obstacle}.`;
          return `error(QName('${ERR}','XTDE1425'),${stringLiteral(message)},(${args.map((arg) => `(${arg})`)}))`;
        };
        if (!engine.callsExtensions) return callWith(call.args);
        // The classpath may hold an extension function of this name.
        const name = `QName(${stringLiteral(uriOf(call.name))},'${localNameOf(call.name)}')`;
        const parameters = call.args.map((_, index) => `$p${index}`);
        return `((function-lookup(${name},${call.args.length}),function(${parameters}){${callWith(parameters)}})[1](${call.args}))`;
      });
    },
    advice(message) {
      const [, uri, name] = UNKNOWN_FUNCTION.exec(message) ?? [];
      return uri && javaMethodOf(`Q{${uri}}${name}`)
        ? 'It is a Java method, which only the stylesheet itself can call.'
        : undefined;
    },
  };
}
