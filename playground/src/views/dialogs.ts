// The dialogs of the header. They are fetched together, when one is opened.
export { DownloadDialog } from './download-dialog.tsx';
export { HelpDialog } from './help-dialog.tsx';
export { OpenDialog } from './open-dialog.tsx';
export { OptionsDialog } from './options-dialog.tsx';
export { ShareDialog } from './share-dialog.tsx';
