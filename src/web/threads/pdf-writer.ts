// A script of its own, since its libraries and font weigh as much as the rest of the page.
import FONT from "@expo-google-fonts/arimo/400Regular/Arimo_400Regular.ttf";
import type { Figure } from "../../report/paper/layout.js";
import { figurePdf } from "../../report/paper/pdf.js";
import { fontWarnings } from "../../workflow/font.js";
import { serve } from "../../workflow/threads.js";

export const PDF_TASKS = {
  pdf: async (figure: Figure) => ({ content: await figurePdf(figure, FONT), warnings: fontWarnings(figure, FONT) }),
};

serve(PDF_TASKS);
