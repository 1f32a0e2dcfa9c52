import type { Effect } from '../../engine/engine';
import { STACK_OVERFLOW } from '../../engine/engine';
import type { Inputs } from '../../inputs/inputs';
import type { LaunchConfig } from '../../launch/config';
import { fileQuestion, uriToFile } from '../../xml';
import type { LauncherServices } from '../launcher';
import { quietServices } from '../launcher';
import { launchName } from '../prepare/params';
import { prepare } from '../prepare/prepare';
import type { TransformationRequest } from '../prepare/request';
import type { GeneratorTools } from '../source-language';
import { CompilerFailure } from '../source-language';

/** Runs one compiler, unseen and without probes. `inputs` gets what it reads. */
export function compilerRunner(
  request: TransformationRequest,
  inputs: Inputs,
  host: LauncherServices,
): GeneratorTools['compile'] {
  return async (stylesheet, { uri, text }, params) => {
    if (text !== undefined) inputs.aside().keep(fileQuestion(uri), Buffer.from(text));
    const config: LaunchConfig = {
      ...request.config,
      ...{ stylesheet, xml: uriToFile(uri), params, debug: false, dialect: 'saxon', packages: [] },
      ...{ output: undefined, record: undefined, initialTemplate: undefined, initialMode: undefined },
    };
    const { engine, sourceMap } = request;
    const compiler = await prepare({ config, inputs, engine, sourceMap }, quietServices(host));
    const messages: string[] = [];
    const effect = (each: Effect): void =>
      void (each.kind === 'message' && messages.push(each.text.replace(/\s+/g, ' ').trim()));
    const { result = '', error } = (await compiler.run({ sink: { effect } }).finish().finally(compiler.dispose)) ?? {
      error: { message: STACK_OVERFLOW },
    };
    const complaints = messages.filter((message) => /warn|error|fail|unable|not /i.test(message));
    if (error) {
      const isItsOwn = /^XTMM/.test(error.code ?? '') && messages.length > 0;
      throw new CompilerFailure(isItsOwn ? (messages.at(-1) as string) : error.message, {
        code: isItsOwn ? undefined : error.code,
      });
    }
    const { params: declared, namespaces } = compiler.programs.main.outline;
    return {
      text: result,
      complaints,
      takenParams: Object.keys(params).filter((name) => launchName(name, 'params', namespaces) in declared),
    };
  };
}
