import { mean } from "../src/numeric/summaries.js";

export const geometricMean = (values: number[]): number => Math.exp(mean(values.map(Math.log)));
