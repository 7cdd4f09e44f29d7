// The monitor speaks at least every 5 s. Wi-Fi that drops raises no error, so silence counts too.
const SILENCE_MS = 15000;
const RETRY_MS = 3000;

// Follows the monitor's updates for one view at a time, and never stops trying to get back to it.
export function createLink(onUpdate, onLost) {
  let source, timer, view;

  function close() {
    clearTimeout(timer);
    source?.close();
  }

  function lose() {
    close();
    onLost();
    timer = setTimeout(open, RETRY_MS);
  }

  function expectMore() {
    clearTimeout(timer);
    timer = setTimeout(lose, SILENCE_MS);
  }

  function open() {
    close();
    // A browser allows only six connections to a host, so a tab in the background gives its own up.
    if (document.hidden) return;
    source = new EventSource(`/events?view=${view}`);
    source.onerror = lose;
    source.onmessage = message => {
      expectMore();
      onUpdate(JSON.parse(message.data));
    };
    expectMore();
  }

  document.addEventListener('visibilitychange', open);
  return wanted => {
    if (wanted === view) return;
    view = wanted;
    open();
  };
}
