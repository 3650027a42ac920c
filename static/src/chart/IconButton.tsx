const PATHS = {
  indicators: "M3 15c3-10 5-10 8-3s5 6 10-5M3 20h18",
  draw: "M4 20l1-5L16 4l4 4L9 19zM14 6l4 4",
  ladder: "M7 3v18M17 3v18M7 7h10M7 12h10M7 17h10",
  options: "M4 7h9M17 7h3M4 17h3M11 17h9M15 5v4M9 15v4",
  oneClick: "M13 3L5 13.5h6L10 21l9-11h-6z",
  full: "M4 9V4h5M20 9V4h-5M4 15v5h5M20 15v5h-5",
  leave: "M9 4v5H4M15 4v5h5M9 20v-5H4M15 20v-5h5",
  newest: "M7 7l5 5-5 5M13 7l5 5-5 5",
  centre: "M12 8a4 4 0 100 8 4 4 0 000-8M12 3v5M12 16v5M3 12h5M16 12h5",
  trend: "M6 18L18 6M4 18h2v2H4zM18 4h2v2h-2z",
  ray: "M6 18L21 3M4 18h2v2H4zM12 10h2v2h-2z",
  level: "M3 12h18M11 11h2v2h-2z",
  vertical: "M12 3v18M11 11h2v2h-2z",
  channel: "M3 14L17 4M7 20l14-10",
  fibonacci: "M4 4h16M4 11h16M4 16h16M4 20h16",
  box: "M4 6h16v12H4z",
  note: "M6 7V5h12v2M12 5v14M9 19h6",
  magnet: "M5 4h4v8a3 3 0 006 0V4h4v8a7 7 0 01-14 0zM5 8h4M15 8h4",
  undo: "M9 5L4 10l5 5M4 10h11a5 5 0 010 10h-3",
  remove: "M4 7h16M9 7V4h6v3M6 7l1 13h10l1-13",
  done: "M5 12l5 5 9-10",
};

interface Props {
  icon: keyof typeof PATHS;
  label: string;
  pressed?: boolean;
  disabled?: boolean;
  onClick(): void;
}

/** The chart's own icons, which stay out of the first load. */
export function IconButton({ icon, label, pressed, disabled, onClick }: Props) {
  return (
    <button
      type="button"
      class="icon-button"
      data-icon={icon}
      aria-label={label}
      title={label}
      aria-pressed={pressed}
      {...{ disabled, onClick }}
    >
      <svg class="icon" viewBox="0 0 24 24" aria-hidden="true">
        <path d={PATHS[icon]} />
      </svg>
    </button>
  );
}
