// The output `module`: the outputs `ts`, `react` and `vue` as JavaScript that needs no compiler.
import type { OutputFile, Plan } from '../plan.ts';
import type { CompiledModule } from './language.ts';
import { compiledReact } from './react.ts';
import { compiledIndex } from './typescript.ts';
import { compiledVue } from './vue.ts';

function filesOf(stem: string, { code, declarations }: CompiledModule): OutputFile[] {
  return [
    { name: `${stem}.js`, data: code },
    { name: `${stem}.d.ts`, data: declarations },
  ];
}

export function emitModule(plan: Plan): OutputFile[] {
  const { writeOutFiles } = plan.settings;
  return [
    ...filesOf('index', compiledIndex(plan)),
    ...(writeOutFiles.includes('react') ? filesOf('react', compiledReact(plan)) : []),
    ...(writeOutFiles.includes('vue') ? filesOf('vue', compiledVue(plan)) : []),
  ];
}
