"use strict";
// The server renders the whole view, so this only fetches it again.
const view = document.getElementById("view");
const notice = document.getElementById("notice");

async function refresh() {
  try {
    const answer = await fetch("view" + location.search, { cache: "no-store" });
    if (!answer.ok) throw new Error(answer.statusText);
    view.innerHTML = await answer.text();
    notice.textContent = "";
  } catch {
    notice.textContent = "The run has ended, or cannot be reached. This is the last that was seen of it.";
  }
  setTimeout(refresh, 1500);
}
setTimeout(refresh, 1000);
