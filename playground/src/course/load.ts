export const loadCourse = (): Promise<typeof import('./index.ts')> => import('./index.ts');
