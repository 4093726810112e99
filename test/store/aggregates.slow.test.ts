import { expect, test } from "vitest";
import { mean, quantiles, variance } from "../../src/numeric/summaries.js";
import { cellFiles } from "../../src/report/study/tables/csv-files.js";
import { boxes, pairedMeans, sliceMeans, strataCounts } from "../../src/store/aggregates.js";
import { readStore } from "../../src/store/connection.js";
import { coverages, pooledCoverages, zipIntervals } from "../../src/store/coverage.js";
import { readStudy } from "../../src/store/stored-study.js";
import { readResults } from "../../src/store/study-results.js";
import { InProcess } from "../support/in-process.js";
import { small } from "../support/workspace.js";

const near = (value) => expect.closeTo(value, 10);
const meanAndSe = (values) => ({ mean: near(mean(values)), se: near(Math.sqrt(variance(values) / values.length)) });

test("means, SEs, boxes and paired differences in SQL equal those computed by hand from the fits", async () => {
  const space = new InProcess({ replicates: 25 });
  await space.ok("study s --no-report");
  const cells = await space.sql(
    "SELECT list(rand ORDER BY replicate) AS rand, list(clusters ORDER BY replicate) AS clusters FROM fits GROUP BY cell ORDER BY cell",
  );
  const [a, b] = cells.map(({ rand }) => rand);
  const read = (job) => readStore(space.path("results/s.duckdb"), job);

  expect(await space.sql("SELECT rand AS mean, rand_se AS se FROM summary")).toEqual(
    cells.map(({ rand }) => meanAndSe(rand)),
  );
  const difference = b.map((value, i) => value - a[i]);
  expect(await read((db) => pairedMeans(db, [[2, 1]], "rand"))).toEqual([{ ...meanAndSe(difference), count: 25 }]);
  expect(await read((db) => sliceMeans(db, [[1, 2]], "rand"))).toEqual([
    { ...meanAndSe(a.map((value, i) => (value + b[i]) / 2)), count: 50 },
  ]);
  expect(await space.ok("compare s --axis model --levels M2,M1 --cell censoring=0")).toContain(
    `${mean(difference).toFixed(3)} ± ${Math.sqrt(variance(difference) / 25).toFixed(3)}`,
  );

  const found = await read((db) => boxes(db, "clusters"));
  expect(found.some(({ outliers }) => outliers.length > 0)).toBe(true);
  for (const [i, { clusters }] of cells.entries()) {
    const [q1, median, q3] = quantiles(clusters, [0.25, 0.5, 0.75]);
    const inside = clusters.filter((value) => value >= q1 - 1.5 * (q3 - q1) && value <= q3 + 1.5 * (q3 - q1));
    expect(found[i]).toMatchObject({
      fits: 25,
      q1,
      median,
      q3,
      lower: Math.min(...inside),
      upper: Math.max(...inside),
    });
    expect(new Set(found[i].outliers)).toEqual(new Set(clusters.filter((value) => !inside.includes(value))));
    expect(found[i].outlierReplicates).toEqual(found[i].outliers.map((value) => clusters.indexOf(value) + 1));
  }

  const counted = await space.sql(
    "SELECT cell, 3 AS truth, strata, count(*)::INTEGER AS fits FROM fits GROUP BY ALL ORDER BY ALL",
  );
  expect(await read(strataCounts)).toEqual(counted);
});

test("bias and coverage count the matched strata, and the unmatched beside them", async () => {
  const space = new InProcess({
    replicates: 40,
    data: { ...small.data, censoring: 0.3 },
    fit: { ...small.fit, model: "M2", inference: "intervals", level: 0.5 },
  });
  await space.ok("study s --no-report");
  const rows = await space.sql("FROM estimates WHERE parameter = 'theta' AND stratum = 3");
  const [all, zip, pooled] = await readStore(space.path("results/s.duckdb"), async (db) => [
    await coverages(db, await readStudy(db)),
    await zipIntervals(db),
    await pooledCoverages(db, await coverages(db, await readStudy(db))),
  ]);
  const covered = mean(rows.map(({ lower, upper }) => Number(lower <= -0.1 && upper >= -0.1)));
  const { mean: bias, se: bias_se } = meanAndSe(rows.map(({ estimate }) => estimate + 0.1));
  expect([rows.length < 40, covered > 0 && covered < 1]).toEqual([true, true]);
  expect(all.at(-1)).toMatchObject({
    bias,
    bias_se,
    coverage: near(covered),
    coverage_se: near(Math.sqrt((covered * (1 - covered)) / rows.length)),
    unmatched: 40 - rows.length,
  });
  expect(zip.filter(({ parameter }) => parameter === "mu")).toHaveLength(
    Math.min(100, await space.count("estimates WHERE parameter = 'mu'")),
  );

  // The SE of a ratio of sums over replicates (Cochran, Sampling Techniques, section 3.12).
  const replicates = await space.sql(
    "SELECT sum(covered::INTEGER)::INTEGER AS hits, count(*)::INTEGER AS tries FROM estimates WHERE parameter = 'theta' GROUP BY replicate",
  );
  const tries = mean(replicates.map((replicate) => replicate.tries));
  const share = mean(replicates.map(({ hits }) => hits)) / tries;
  const residuals = replicates.map((replicate) => (replicate.hits - share * replicate.tries) / tries);
  expect(pooled.at(-1)).toMatchObject({ coverage: near(share), se: meanAndSe(residuals).se });

  const { study, coverage } = await readStore(space.path("results/s.duckdb"), readResults);
  const [header, ...lines] = cellFiles({ study, coverage, summaries: [], rejections: [], strataCounts: [] })
    ["tables/coverage.csv"].trim()
    .split("\n");
  const last = Object.fromEntries(header.split(",").map((name, j) => [name, Number(lines.at(-1).split(",")[j])]));
  expect(last.bias).toBeCloseTo(all.at(-1).bias, 6);
  expect(lines.join()).not.toMatch(/['±]/);
});
