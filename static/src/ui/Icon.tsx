const PATHS = {
  board: "M4 6h9M17 6h3M4 12h9M17 12h3M4 18h9M17 18h3",
  chart: "M4 4v16h16M8 15l4-5 3 3 5-6",
  more: "M5 11a1 1 0 100 2 1 1 0 000-2M12 11a1 1 0 100 2 1 1 0 000-2M19 11a1 1 0 100 2 1 1 0 000-2",
  products: "M12 3l8 4.5v9L12 21l-8-4.5v-9zM4 7.5l8 4.5 8-4.5M12 12v9",
  documents: "M6 3h8l4 4v14H6zM9 14l2 2 4-4.5",
  performance: "M4 20h16M7 16v-4M12 16V6M17 16V9",
  statements: "M6 3h8l4 4v14H6zM9 12h6M9 16h6",
  alerts: "M12 6a7 7 0 100 14 7 7 0 000-14M12 10v6M9 13h6M4 6l3-2.5M20 6l-3-2.5",
  star: "M12 3.5l2.6 5.5 5.9.8-4.3 4.2 1 6-5.2-2.9L6.8 20l1-6-4.3-4.2L9.4 9z",
  keyboard: "M3 6h18v12H3zM7 10h.01M10.3 10h.01M13.7 10h.01M17 10h.01M8 14.5h8",
  widen: "M9 8l-4 4 4 4M15 8l4 4-4 4",
  narrow: "M5 8l4 4-4 4M19 8l-4 4 4 4",
  ticket: "M8 20V5M4 9l4-4 4 4M16 4v15M12 15l4 4 4-4",
  activity: "M4 8h16v11H4zM9 8V5h6v3M4 13h16",
  money: "M3 7h18v11H3zM12 10.5a2 2 0 100 4 2 2 0 000-4M6.5 12.5h.01M17.5 12.5h.01",
  notices: "M6 17v-6a6 6 0 0112 0v6M4 17h16M10 20.5h4",
  settings: "M12 4a4 4 0 100 8 4 4 0 000-8M4.5 20c1-6 14-6 15 0",
  search: "M11 4a7 7 0 100 14 7 7 0 000-14M16 16l4.5 4.5",
  warning: "M12 4l9.5 16h-19zM12 10v4.5M12 17.3h.01",
  fold: "M14 7l-5 5 5 5",
  margin: "M4 17a8.5 8.5 0 1116 0M12 15l4-5",
  shield: "M12 3.5l7 2.5v6c0 4-3 7-7 8.5-4-1.5-7-4.5-7-8.5V6z",
  details: "M12 4a8 8 0 100 16 8 8 0 000-16M12 11v5M12 8h.01",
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
