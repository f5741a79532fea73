// What the player needs to behave well on a page: keys, a steady height, scrolling, and paper.

// `finished` gives the HTML of the last frame.
function enhance(root, finished) {
  const part = (name) => root.querySelector(".rb-" + name);

  // A click anywhere on the stepper gives it the keyboard, and JupyterLab leaves its keys alone.
  root.tabIndex = -1;
  root.dataset.lmSuppressShortcuts = "true";
  root.setAttribute("role", "group");
  root.setAttribute("aria-label", "Stepper");

  const keys = { ArrowLeft: "back", ArrowRight: "next", Home: "first", End: "last", p: "play" };
  root.addEventListener("keydown", (event) => {
    if (event.altKey || event.ctrlKey || event.metaKey || event.shiftKey) return;
    const button = keys[event.key === "P" ? "p" : event.key];
    if (!button || event.target.matches("[type=text], select")) return;
    if (event.target === part("picture")) {
      // A picture that is too wide scrolls with the arrows. A step replaces it.
      if (event.key.startsWith("Arrow")) return event.stopPropagation();
      root.focus();
    }
    // The book's theme would turn the page on an arrow key.
    event.preventDefault();
    event.stopPropagation();
    part(button).click();
  }, true);

  // The frame may grow but never shrinks, so the page below it stays still while stepping.
  const frame = part("frame");
  let width = 0;
  const hold = () => {
    if (frame.offsetWidth !== width) frame.style.minHeight = "";
    width = frame.offsetWidth;
    frame.style.minHeight = frame.getBoundingClientRect().height + "px";
  };
  const release = () => {
    width = 0;
    requestAnimationFrame(() => {
      hold();
      follow();
    });
  };

  // A picture wider than the window keeps its scrolling, and follows the step.
  let scrolled = 0;
  let following = false;
  frame.addEventListener("scroll", (event) => (scrolled = event.target.scrollLeft), true);
  const follow = () => {
    const picture = part("picture");
    if (!picture) return;
    if (picture.scrollWidth > picture.clientWidth) picture.tabIndex = 0;
    picture.scrollLeft = scrolled;
    const focus = [...picture.querySelectorAll("[data-focus]")].findLast((x) => x.getClientRects().length);
    if (!focus && following) picture.scrollLeft = 0;
    following = Boolean(focus);
    if (!focus) return;
    const [box, port] = [focus, picture].map((element) => element.getBoundingClientRect());
    if (box.right > port.right) picture.scrollLeft += box.right - port.right + 8;
    else if (box.left < port.left) picture.scrollLeft = Math.max(0, scrolled + box.right - port.right + 8);
  };

  const spoken = document.createElement("div");
  spoken.className = "rb-spoken";
  spoken.setAttribute("aria-live", "polite");
  root.append(spoken);
  new MutationObserver(() => {
    hold();
    follow();
    spoken.textContent = part("sentence")?.textContent;
  }).observe(frame, { childList: true, subtree: true });
  new MutationObserver(release).observe(part("heading"), { childList: true, subtree: true });
  new ResizeObserver(release).observe(part("heading"));

  // Paper shows the last frame, and the screen then goes back to the step that it had.
  let restore = null;
  const print = (printing) => {
    if (!root.isConnected || printing === Boolean(restore)) return;
    const holder = part("picture").parentElement;
    const shown = printing ? holder.innerHTML : null;
    holder.innerHTML = restore ?? finished();
    restore = shown;
  };
  const paper = matchMedia("print");
  paper.addEventListener("change", () => print(paper.matches));
  addEventListener("beforeprint", () => print(true));
  addEventListener("afterprint", () => print(paper.matches));
  print(paper.matches);
}
