// One script is both the page and its worker, so that the file holds the library once.
import { type Contents, startPage } from "./page.js";
import { serveFits } from "./worker.js";

if (typeof document === "undefined") serveFits();
else {
  const contents = JSON.parse(document.getElementById("contents")!.textContent) as Contents;
  startPage(contents, document.currentScript!.textContent);
}
