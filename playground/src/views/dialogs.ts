// The dialogs, and the one form that is not in a dialog. They are fetched together, when one is wanted.
export { DownloadDialog } from './download-dialog.tsx';
export { HelpDialog } from './help-dialog.tsx';
export { OpenDialog } from './open-dialog.tsx';
export { OptionsDialog } from './options-dialog.tsx';
export { ShareDialog } from './share-dialog.tsx';
export { ModulePanel } from './module-panel.tsx';
