/**
 * The title of the library window, also in a browser. Typing there is left to its playground, so
 * that nothing expands twice, and an abbreviation can be edited without firing.
 */
export const OWN_WINDOW_TITLE = "Tabext ;;";
