export const CHANNELS = { call: 'romsmith:call', event: 'romsmith:event', menus: 'romsmith:menus' } as const;
