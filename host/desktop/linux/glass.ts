/** Few compositors blur what lies behind a panel, so little of that may show. */
export const GLASS_OPACITY = 0.96;
