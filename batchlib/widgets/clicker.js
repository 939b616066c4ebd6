// In the deck, PageDown and PageUp belong to the presenter's clicker. A slider, a menu or a text
// box would take them, so pass them up to the deck before they get there.
const KEYS = ["PageDown", "PageUp"];

function passOn(event) {
  const presenting = document.body.dataset.jpDeckMode === "presenting";
  const cell = event.target.closest?.(".jp-Cell");
  if (presenting && cell && event.isTrusted && KEYS.includes(event.key)) {
    event.preventDefault();
    event.stopPropagation();
    cell.focus();
    cell.dispatchEvent(new KeyboardEvent("keydown", event));
  }
}

export default {
  initialize() {
    if (!window.batchlibClicker) {
      window.batchlibClicker = true; // One listener serves every widget.
      window.addEventListener("keydown", passOn, true);
    }
  },
};
