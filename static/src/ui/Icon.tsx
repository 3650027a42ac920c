const PATHS = {
  board: "M4 4v16h16M8 15l4-5 3 3 5-6",
  ticket: "M8 20V5M4 9l4-4 4 4M16 4v15M12 15l4 4 4-4",
  activity: "M4 8h16v11H4zM9 8V5h6v3M4 13h16",
  money: "M3 7h18v11H3zM12 10.5a2 2 0 100 4 2 2 0 000-4M6.5 12.5h.01M17.5 12.5h.01",
  notices: "M6 17v-6a6 6 0 0112 0v6M4 17h16M10 20.5h4",
  settings: "M12 4a4 4 0 100 8 4 4 0 000-8M4.5 20c1-6 14-6 15 0",
  search: "M11 4a7 7 0 100 14 7 7 0 000-14M16 16l4.5 4.5",
  warning: "M12 4l9.5 16h-19zM12 10v4.5M12 17.3h.01",
  close: "M6 6l12 12M18 6L6 18",
  plus: "M12 6v12M6 12h12",
  minus: "M6 12h12",
  copy: "M9 9h11v11H9zM5 15H4V4h11v1",
};

/** Decoration only: whatever it stands beside or inside carries the name. */
export function Icon({ name }: { name: keyof typeof PATHS }) {
  return (
    <svg class="icon" viewBox="0 0 24 24" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}
