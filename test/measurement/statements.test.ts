import { describe, expect, it } from "vitest";
import { expectSweep, notesOf, read, rows, SWEEP, warningsOf } from "./sample.js";

const twoPort = (comment, data = "{s.re im}") => `!${comment}\n# GHz S RI R 50\n${rows(`{ghz} ${data}`)}`;
const onePort = (comment) => twoPort(comment, "{s21.re} {s21.im}");
const table = (above, header = "f (GHz),S11 re,S11 im") => `${above}\n${header}\n${rows("{ghz},{s11.re},{s11.im}")}`;
const citi = (comment) =>
  `CITIFILE A.01.00\nCOMMENT ${comment}\nVAR FREQ MAG 5\nDATA S[1,1] RI\nVAR_LIST_BEGIN\n${rows("{hz}")}VAR_LIST_END\nBEGIN\n${rows("{s11.re},{s11.im}")}END\n`;
const mdif = (comment) =>
  `!${comment}\nBEGIN ACDATA\n# GHz S RI R 50\n% F N11X N11Y\n${rows("{ghz} {s11.re} {s11.im}")}END\n`;
const inEachFormat = (comment) => [twoPort, table, citi, mdif].map((format) => read(format(comment)));
const inOrder = (...names) => names.map((name) => `{${name}.re} {${name}.im}`).join(" ");

describe("what a file says of the analyser's settings", () => {
  it.each([
    ["Smoothing: ON", /Smoothing flattens/, { smoothed: true }],
    ["SMOOTHING,OFF,ON", /Smoothing flattens/, { smoothed: true }],
    ["Smoothing (%): 1.5", /Smoothing flattens/, { smoothed: true }],
    ["IFBW 1 kHz, smoothing on", /Smoothing flattens/, { smoothed: true }],
    ["Time gating = on", /time gate/, { smoothed: true }],
    ["Correction: OFF", /correction was off/, { uncorrected: true }],
    ["CORRECTION1 OFF", /correction was off/, { uncorrected: true }],
    ["Cal State,Off", /correction was off/, { uncorrected: true }],
    ["S-Parameters (RAW_DATA) read from the analyser", /correction was off/, { uncorrected: true }],
    ["Port Extension: On", /reference planes/, {}],
    ["Electrical delay = 35 ps", /reference planes/, {}],
    ["Trace Math: Data/Mem", /stored trace/, {}],
    ["Sweep Type: Power", /sweep over frequency/, {}],
  ])("is warned of: %s", (comment, warning, fields) => {
    for (const measurement of inEachFormat(comment))
      expect(measurement).toMatchObject({ ...fields, warnings: [expect.stringMatching(warning)] });
  });

  it.each([
    "Smoothing: OFF",
    "Smoothing: Off, 1.5 %",
    "Smoothing aperture: 1.5",
    "no smoothing, 201 points",
    "Smoothed: no",
    "CORRECTION1 ON U",
    "Power correction: off",
    "Calibration: No. 3",
    "Raw data",
    "C:\\raw_data\\ring.s2p",
    "Electrical delay: 0.000 s",
    "Sweep Type: Linear",
    "Averaging: 1",
  ])("is no cause for a remark: %s", (comment) => {
    for (const measurement of inEachFormat(comment)) {
      expect(measurement.warnings).toEqual([]);
      expect([measurement.notes, measurement.smoothed, measurement.uncorrected]).toEqual([
        undefined,
        undefined,
        undefined,
      ]);
    }
  });

  it("is only noted where it does no harm", () => {
    for (const measurement of inEachFormat("Averaging: 16"))
      expect(measurement).toMatchObject({ warnings: [], notes: [expect.stringMatching(/Averaging/)] });
  });

  it.each([
    ["Correction: S11(Full 1 Port(1))\n!S21(Off)\n!S12(Off)\n!S22(ON U)", /off for S21 and S12,/],
    ["Freq S11:SOLT2(OFF) S21:NONE(--) S12:SOLT2(ON) S22:SOLT2(ON)", /off for S11 and S21,/],
    ["Freq S33:SOLT1(ON) S43:RESPT(ON) S34:ERESP(ON) S44:SOLT1(ON)", /that S43 had only a response calibration/],
  ])("holds trace by trace: %j", (comment, warning) => {
    expect(read(twoPort(comment)).warnings).toEqual([expect.stringMatching(warning)]);
  });

  it("does not concern a trace that is not used", () => {
    const comment = "Correction: S11(ON)S21(ON)S12(OFF)S22(OFF)";
    expect(read(twoPort(comment, `${inOrder("s11", "s21")} 0 0 0 0`)).warnings).toEqual([]);
    expect(read(twoPort(comment), { ports: [1] }).warnings).toEqual([]);
  });
});

describe("what a file says of its holder", () => {
  it.each(["Sample Thickness:, 3.040000 mm,,,", "Sample thickness (mm): 3.04", "sample length = 0.304 cm"])(
    "is read from %j",
    (comment) => {
      for (const { holder } of inEachFormat(comment)) expect(holder).toEqual({ thickness: 3.04e-3 });
    },
  );

  it("is read from the header of materials software", () => {
    const header =
      "Transmission Line Method 16.0.1,,\nCh 1,,\nPorts:, 1 & 2,\nSample Holder Type:, Waveguide,\nCutoff Frequency:, 6.557 GHz,\n" +
      "Sample Holder Length:, 9.700000 mm,\nDistance to Sample:, 4.600000 mm,\nSample Thickness:, 3.000000 mm,";
    expect(read(table(header))).toMatchObject({
      warnings: [],
      cutoff: 6.557e9,
      holder: { length: 9.7e-3, distance: 4.6e-3, thickness: 3e-3 },
    });
  });
});

describe("what a file says of its parameters", () => {
  it.each([
    "Measurement: S21",
    "freq[GHz] re:S21 im:S21",
    "Freq\tS21:SOLT2(ON)",
    "S1P File: Measurement: S21:\n!freq ReS11 ImS11",
  ])("names a single trace: %j", (comment) => {
    expectSweep(read(onePort(comment)), ["s21"]);
    expect(read(onePort(comment)).warnings).toEqual([]);
  });

  it("is doubted where it only mentions one", () => {
    expect(warningsOf(read(onePort("the ring's S21")))).toMatch(/read as S21, since a comment mentions/);
    expect(read(onePort("S21 is in another file\n!freq ReS11 ImS11"))).toMatchObject({
      parameters: ["s11"],
      warnings: [],
    });
  });

  it.each([[["s11", "s22", "s21", "s12"]], [["s22", "s12", "s21", "s11"]]])(
    "gives the order %j in a heading",
    (names) => {
      const heading = names.map((name) => `re:${name}`.padEnd(30) + `im:${name}`.padEnd(30)).join("");
      const measurement = read(twoPort(`freq ${heading}`, inOrder(...names)));
      expectSweep(measurement);
      expect(warningsOf(measurement)).toMatch(/The file's own order is used/);
    },
  );

  it("does not give the order in a mere list", () => {
    const measurement = read(twoPort("Measured: S11, S22, S21, S12"));
    expectSweep(measurement);
    expect(warningsOf(measurement)).toMatch(/Touchstone's order is used/);
  });

  it("names the analyser's ports", () => {
    const measurement = read(twoPort("S2P File: Measurements: S33, S43, S34, S44:"));
    expectSweep(measurement);
    expect([measurement.warnings, notesOf(measurement)]).toEqual([
      [],
      expect.stringMatching(/ports 3 and 4 of the analyser/),
    ]);
  });

  it.each([
    [twoPort("S2P File: Measurements: Sdd11, Sdd21, Sdd12, Sdd22:"), /mixed-mode/],
    [twoPort("S2P File: Measurements: Sss11, Sds21, Ssd12, Sdd22:"), /mixed-mode/],
    [onePort("freq[Hz] re:Scc21 im:Scc21"), /mixed-mode/],
    [table("", "Freq(Hz),Sdd11(REAL),Sdd11(IMAG)"), /mixed-mode/],
    [table("", 'Freq [GHz],"re(St(Diff1,Diff1))","im(St(Diff1,Diff1))"'), /mixed-mode/],
    [onePort("power[dBm] re:S21 im:S21"), /swept over power/],
    [table("", "Power(dBm),S11(REAL),S11(IMAG)"), /swept over power/],
    [table("", "trigger[],re:Trc1_S11,im:Trc1_S11"), /swept over time/],
    [table("", "Stimulus(s),S11(Real),S11(Imag)"), /swept over time/],
    [table("", "Time, Formatted Data, Formatted Data"), /swept over time/],
    [`BEGIN CH1\n% Power(real) S11(complex)\n${rows("{n} {s11.re} {s11.im}")}END`, /swept over power/],
  ])("is refused where they are not S over frequency (%#)", (text, message) =>
    expect(() => read(text)).toThrow(message),
  );

  it.each([
    [onePort("S1P File: Measurement: B/R1,1"), /"B\/R1,1", which is no S-parameter/],
    [twoPort("Port[1] = 1:1\n! Port[2] = 1:2"), /port 2 of the file is a higher mode/],
    [twoPort("freq[MHz] re:S11 im:S11"), /disagree in their units/],
    [`# GHz S RI\n${rows("2 {s.re im}")}`, /all rows are at 2 GHz/],
    [
      `[Version] 2.0\n# GHz S RI\n[Number of Ports] 1\n[Network Data]\n1 0.1 0.2\n[End]\n2 0.3 0.4\n`,
      /more rows follow \[End\]/,
    ],
    [`VAR T = 1\n${mdif("")}VAR T = 2\n${mdif("")}`, /2 sweeps, for different values of "T"/],
    [twoPort("", inOrder("s11", "s11", "s12", "s22")), /S21 has the same numbers as S11/],
    [twoPort("", inOrder("s11", "s21", "s22", "s22")), /S12 has the same numbers as S22/],
    [twoPort("", "{s11.re} {s11.re}"), /two columns of S11 have the same numbers/],
  ])("is warned of (%#)", (text, warning) => expect(read(text).warnings).toEqual([expect.stringMatching(warning)]));

  it("leaves equal directions to the fit", () => {
    expect(read(twoPort("", inOrder("s11", "s21", "s21", "s11"))).warnings).toEqual([]);
  });
});

describe("numbers that contradict the header", () => {
  it.each(["{hz} {s.re im}", "{hz} {s.db deg}", "{ghz} {s.re im}"])("are read with no option line: %s", (template) => {
    const measurement = read(rows(template), {}, "a.s2p");
    expectSweep(measurement);
    expect(measurement.warnings[0]).toMatch(/no option line/);
  });

  it.each([
    `# GHz S DB\n${rows("{ghz} {s.re im}")}`,
    `# GHz S MA\n${rows("{ghz} {s.re im}")}`,
    `f(GHz),S11(DB),S11(DEG),S21(DB),S21(DEG),S12(DB),S12(DEG),S22(DB),S22(DEG)\n${rows("{ghz},{s.re,im}")}`,
  ])("are read as real and imaginary parts where they can be nothing else (%#)", (text) => {
    expectSweep(read(text));
    expect(read(text).warnings).toEqual([expect.stringMatching(/They are read as real and imaginary/)]);
  });

  it("are only doubted where they could be a short thru's, or --columns names them", () => {
    const thru = read(`! Measurement: S21\n# GHz S DB\n${rows("{ghz} -0.0{n} -0.{n}")}`);
    expect(thru.points[0].s21.re).toBeCloseTo(10 ** (-0.01 / 20), 5);
    const named = read(`# GHz S RI\n${rows("{ghz} {s21.re} {s21.im}")}`, { columns: "frequency,s21.db,s21.deg" });
    expect(Math.hypot(named.points[0].s21.re, named.points[0].s21.im)).toBeCloseTo(10 ** (SWEEP[0].s21.re / 20), 9);
    for (const measurement of [thru, named]) expect(warningsOf(measurement)).toMatch(/If they are, say so/);
  });
});

it("counts lines as an editor does after a wrapped cell", () => {
  expect(() => read('f (GHz),"S11\nre","S11\nim"\n1,0.1,0.2\n2,0.1\n3,0.1,0.2\n4,0.1,0.2\n')).toThrow(/line 5:/);
});

describe("other wordings", () => {
  const withComment = (comment) => read(`! ${comment}\n# GHz S RI R 50\n${rows("{ghz} {s.re im}")}`);

  it.each([
    ["Correction State: 0", true],
    ["Calibration applied: No", true],
    ["No calibration", true],
    ["System error correction: off", true],
    ["201 points, cal off", true],
    ["Correction State: 1", undefined],
    ["Calibration: 0", undefined],
    ["No calibration drift was seen", undefined],
  ])("tell whether correction was off: %j", (comment, isOff) => expect(withComment(comment).uncorrected).toBe(isOff));

  it.each(["Thickness = 3.02 mm", "sample_length_mm = 3.02"])("give the sample's thickness: %j", (comment) =>
    expect(withComment(comment).holder).toEqual({ thickness: 0.00302 }),
  );
});

describe("statements in less usual places and words", () => {
  it("are read below a Touchstone file's data", () => {
    const below = (comment) => read(`${twoPort("")}! ${comment}\n\n`);
    expect(warningsOf(below("Z0 = 75"))).toMatch(/a comment gives an impedance of 75 Ω/);
    expect(below("Correction: OFF").uncorrected).toBe(true);
    expect(below("Sample thickness: 3 mm").holder).toEqual({ thickness: 0.003 });
    expect(below("End of S22, S12, S21, S11").warnings).toEqual([]);
  });

  it.each([
    ["R = 75", [75, 75]],
    ["Z0 = 50 75", [50, 75]],
    ["Z0 = 75 0", [75, 75]],
    ["R = 75 mm", [50, 50]],
  ])("give the references: %s", (comment, references) => {
    const measurement = read(`# ${comment}\nf (GHz),S21 re,S21 im\n${rows("{ghz},{s21.re},{s21.im}")}`);
    expect([measurement.references, notesOf(measurement)]).toEqual([references, ""]);
  });

  it.each(["R = 3.5", "really Z0 = 75"])("are quoted where they may be an impedance: %s", (comment) => {
    const measurement = read(table(`# ${comment}`));
    expect(measurement.references).toEqual([50, 50]);
    expect(notesOf(measurement)).toContain(`"${comment}", which is not read as its reference impedance`);
  });

  it.each([
    ["Sample inner diameter: 3.1 mm", { bore: 0.0031 }],
    ["Bore = 3.1 mm", { bore: 0.0031 }],
    ["Outer diameter of the ring (mm): 6.95", { diameter: 0.00695 }],
    ["Inner diameter: 3.04 mm", undefined],
  ])("give a ring's diameters, but not the line's: %s", (comment, holder) => {
    for (const measurement of inEachFormat(comment)) expect(measurement.holder).toEqual(holder);
  });
});
