/** `styles/desk.css` has the same query. */
export const phoneQuery = matchMedia("(max-width: 899px), (max-width: 999px) and (max-height: 520px)");
