package org.cohortbook.workbook;

import java.util.List;
import org.cohortbook.model.annual.AnnualModel;
import org.cohortbook.model.estimates.EstimatesModel;
import org.cohortbook.model.fertility.FertilityModel;
import org.cohortbook.model.fiveyear.FiveYearModel;
import org.cohortbook.workbook.figure.FigureLayout;
import org.cohortbook.workbook.reconcile.Catalog;

/** The list of models. Nothing else outside a model's own packages names one. */
public final class Models {
  public static final Catalog BUILT_IN =
      new Catalog(
          List.of(
              new FiveYearModel(), new AnnualModel(), new EstimatesModel(), new FertilityModel()),
          List.of(new FigureLayout()));

  private Models() {}
}
