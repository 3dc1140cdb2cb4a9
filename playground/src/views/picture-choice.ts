import { Store } from '../ui/store.ts';

export type Picture = 'cases' | 'screen' | 'memory' | 'code' | 'map' | 'compare' | 'automata';

/** The tab beside the source. Other panels may bring one to the front. */
class PictureChoice extends Store<{ readonly picture: Picture }> {
  readonly show = (picture: Picture): void => this.update({ picture });
}

export const pictureChoice = new PictureChoice({ picture: 'memory' });
