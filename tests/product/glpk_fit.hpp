// The minimax fit by GLPK.
#pragma once

#include <glpk.h>

#include <memory>
#include <stdexcept>
#include <vector>

namespace support {

// The point, and after it the largest miss.
inline std::vector<double> glpk_fit(const std::vector<double>& directions, const std::vector<double>& means) {
    const int dim = static_cast<int>(directions.size() / means.size());
    const std::unique_ptr<glp_prob, void (*)(glp_prob*)> program(glp_create_prob(), glp_delete_prob);
    glp_add_cols(program.get(), dim + 1);
    // GLPK counts from 1.
    std::vector<int> columns(dim + 2);
    for (int column = 1; column <= dim + 1; ++column) {
        columns[column] = column;
        glp_set_col_bnds(program.get(), column, GLP_FR, 0, 0);
    }
    glp_set_obj_coef(program.get(), dim + 1, 1);
    std::vector<double> entries(dim + 2, 1);
    for (std::size_t i = 0; i < means.size(); ++i) {
        for (const double sign : {1, -1}) {
            for (int column = 0; column < dim; ++column) entries[column + 1] = sign * directions[i * dim + column];
            const int row = glp_add_rows(program.get(), 1);
            glp_set_mat_row(program.get(), row, dim + 1, columns.data(), entries.data());
            glp_set_row_bnds(program.get(), row, GLP_LO, sign * means[i], 0);
        }
    }
    glp_smcp settings;
    glp_init_smcp(&settings);
    settings.msg_lev = GLP_MSG_OFF;
    settings.tol_bnd = settings.tol_dj = 1e-10;
    if (glp_simplex(program.get(), &settings) != 0 || glp_get_status(program.get()) != GLP_OPT) {
        throw std::runtime_error("GLPK found no optimum");
    }
    std::vector<double> solution(dim + 1);
    for (int column = 0; column <= dim; ++column) solution[column] = glp_get_col_prim(program.get(), column + 1);
    return solution;
}

}  // namespace support
