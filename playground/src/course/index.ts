// Exercises in the playground: the course, and tasks that teachers set. The page fetches all of this
// when it first needs any.
//
// An answer is an ordinary document that carries its task's TOML, so it is saved, shared and debugged
// like any other. Its best marks are kept in it too, and are the student's progress. Marking happens
// in a worker of its own, with the code of `oisc test`.
import './course.css';

export { Cases } from './cases.tsx';
export { CourseDialog } from './course-dialog.tsx';
export { ExercisePanel } from './exercise-panel.tsx';
export { answerTo, newExercise, openSharedExercise } from './exercises.ts';
