import { useEffect, useState } from 'preact/hooks';
import { notices } from './notices.tsx';

/** A module that is fetched once it is wanted, to keep it out of the first load. */
export function useModule<Module>(
  load: () => Promise<Module>,
  isWanted = true,
): Module | undefined {
  const [module, setModule] = useState<Module>();
  useEffect(() => {
    if (isWanted && !module) load().then(setModule, notices.fail);
  }, [isWanted]);
  return module;
}
