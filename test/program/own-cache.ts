import { debug, type Files, Project, type Setup } from '../support/dap-client';

/** A project whose launches share a cache of their own, and compile partial builds. */
export function projectWithCache(files: Files) {
  const project = Project.create(files);
  const start = (setup: Setup = {}) =>
    debug(project, {
      ...setup,
      env: { XSLT_DAP_CACHE: project.path('cache') },
      launch: { engine: 'saxonjs', compile: 'partial', ...setup.launch },
    });
  const run = async (launch: Setup['launch'] = {}) => (await start({ launch, filters: [] })).finish();
  const edit = (name: string, from: string, to: string) => {
    if (!project.read(name).includes(from)) throw new Error(`${name} has no ${from}`);
    project.write({ [name]: project.read(name).replace(from, to) });
  };
  return { project, start, run, edit };
}
