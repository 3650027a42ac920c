import { toggleWatch, watched } from "../state/watchlist";
import { t } from "../text";
import { Icon } from "../ui/Icon";

export function Star({ contract, isTabStop = true }: { contract: string; isTabStop?: boolean }) {
  return (
    <button
      class="icon-button star"
      aria-label={t.board.watch}
      title={t.board.watch}
      aria-pressed={watched.value.includes(contract)}
      tabIndex={isTabStop ? 0 : -1}
      onClick={(event) => {
        event.stopPropagation();
        toggleWatch(contract);
      }}
    >
      <Icon name="star" />
    </button>
  );
}
