// The flexible population's likelihood on a data set, as assembly/flexible/ computes it.
import { sum } from "../../../numeric/summaries.js";
import { covariatesAt, type Dataset } from "../../../survival/dataset.js";
import { EngineLikelihood, EngineRows } from "../engine-likelihood.js";
import { baselineCellsOf, CELLS, type FlexibleLayout, placesOf, rowColumnsOf } from "./layout.js";

/** The information is estimated from at most about so many events. */
const INFORMING_EVENTS = 5000;

export class FlexibleLikelihood extends EngineLikelihood {
  constructor(data: Dataset, layout: FlexibleLayout) {
    const rows = new EngineRows(data, layout.time);
    const { wasm } = rows;
    const places = placesOf(layout);
    const { mainWidth, sideWidth } = places;
    const columns = Array.from(data.y, (_, row) => rowColumnsOf(layout, places, covariatesAt(data, row)));
    const main = rows.matrix(mainWidth, (row) => columns[row].main);
    const side = rows.matrix(sideWidth, (row) => columns[row].side);
    const { start, width, shapes } = baselineCellsOf(layout);
    const model = wasm.call.createFlexible(
      rows.times,
      wasm.call.createBaseline(start, width, CELLS, wasm.copy(shapes)),
      wasm.copy(
        Int32Array.of(
          wasm.call.createTerms(main, mainWidth, places.time - places.hazard, places.hazard),
          wasm.call.createTerms(main, mainWidth, places.spread - places.time, places.time),
          wasm.call.createTerms(side, sideWidth, sideWidth, places.spread),
          wasm.call.createTerms(side, sideWidth, sideWidth, places.late),
        ),
      ),
      layout.time.cut,
    );
    super(rows, model, places.size, Math.max(1, Math.ceil(sum(data.event) / INFORMING_EVENTS)));
  }
}
