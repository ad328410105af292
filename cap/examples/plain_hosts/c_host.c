/* An MPI model in C that steps ozone for an hour: mpiexec -n 2 ./c_host */
#include <esm_chem.h>
#include <mpi.h>
#include <stdio.h>

enum { COLUMNS = 4, LEVELS = 3 };

static void check(int status) {
    if (status != ESM_CHEM_SUCCESS) {
        fprintf(stderr, "%s\n", esm_chem_message());
        MPI_Abort(MPI_COMM_WORLD, 1);
    }
}

static esm_chem_array on_columns(double *values) {
    return (esm_chem_array){values, ESM_CHEM_FLOAT64, 1, {COLUMNS}, {sizeof(double)}};
}

static esm_chem_array on_levels(double (*values)[LEVELS]) {
    return (esm_chem_array){values, ESM_CHEM_FLOAT64, 2, {COLUMNS, LEVELS}, {sizeof values[0], sizeof(double)}};
}

static void bind(esm_chem *chemistry, int role, const char *name, esm_chem_array array) {
    check(esm_chem_bind(chemistry, role, 0, name, &array));
}

int main(int argc, char **argv) {
    int rank;
    MPI_Init(&argc, &argv);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);

    double latitude[COLUMNS], longitude[COLUMNS], surface_pressure[COLUMNS], deposition[COLUMNS];
    double pressure[COLUMNS][LEVELS], temperature[COLUMNS][LEVELS], humidity[COLUMNS][LEVELS], ozone[COLUMNS][LEVELS];
    for (int column = 0; column < COLUMNS; column++) {
        latitude[column] = 10.0 * column;
        longitude[column] = 30.0 * rank;
        surface_pressure[column] = 1e5;
        for (int level = 0; level < LEVELS; level++) {
            pressure[column][level] = 9.9e4 - 1e4 * level;
            temperature[column][level] = 295.0 - 6.0 * level;
            humidity[column][level] = 0.0078125;
            ozone[column][level] = 4e-8;
        }
    }

    esm_chem *chemistry;
    check(esm_chem_create("esm_chem.yaml", MPI_COMM_WORLD, &chemistry));
    bind(chemistry, ESM_CHEM_IMPORT, "latitude", on_columns(latitude));
    bind(chemistry, ESM_CHEM_IMPORT, "longitude", on_columns(longitude));
    bind(chemistry, ESM_CHEM_IMPORT, "surface_pressure", on_columns(surface_pressure));
    bind(chemistry, ESM_CHEM_IMPORT, "air_pressure", on_levels(pressure));
    bind(chemistry, ESM_CHEM_IMPORT, "air_temperature", on_levels(temperature));
    bind(chemistry, ESM_CHEM_IMPORT, "specific_humidity", on_levels(humidity));
    bind(chemistry, ESM_CHEM_IMPORT, "O3", on_levels(ozone));
    bind(chemistry, ESM_CHEM_EXPORT, "O3", on_levels(ozone)); /* the same array, so it is updated in place */
    bind(chemistry, ESM_CHEM_EXPORT, "O3_dry_deposition_flux", on_columns(deposition));
    check(esm_chem_initialize(chemistry, 0));
    for (int step = 0; step < 4; step++) {
        check(esm_chem_run(chemistry, 2024, 7, 1, 36000.0 + 900.0 * step, "standard", 900.0));
    }
    check(esm_chem_finalize(chemistry));

    printf("rank %d ozone %.17g deposition %.17g\n", rank, ozone[COLUMNS - 1][0], deposition[COLUMNS - 1]);
    MPI_Finalize();
    return 0;
}
