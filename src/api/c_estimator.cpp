// The calls that make, change, save and load an estimator.
#include "api/boundary.hpp"
#include "api/saved_frame.hpp"

using orme::as_int;
using orme::Estimator;
using orme::give;
using orme::guarded;
using orme::required;

namespace {

// The estimator checks the reports itself, as a shard that rejects its round must still tell the others.
orme_status push(orme_estimator* estimator, const orme::Reports& reports) {
    return guarded([&] { required(estimator, "estimator")->push(reports); });
}

}  // namespace

orme_status orme_create(size_t sources, const orme_options* or_null, orme_estimator** out) {
    return give(out,
                [&] { return or_null != nullptr ? Estimator(sources, *or_null) : Estimator(sources, orme_options()); });
}

orme_status orme_clone(const orme_estimator* estimator, orme_estimator** out) {
    return give(out, [&] { return Estimator(*required(estimator, "estimator")); });
}

void orme_destroy(orme_estimator* or_null) { delete or_null; }

orme_status orme_set_threads(orme_estimator* estimator, size_t threads) {
    return guarded([&] { required(estimator, "estimator")->set_threads(threads); });
}

orme_status orme_set_allreduce(orme_estimator* estimator, orme_allreduce callback, void* context) {
    return guarded([&] { required(estimator, "estimator")->set_shards({callback, context}); });
}

orme_status orme_push_round(orme_estimator* estimator, const double* reports, size_t rows, size_t dim) {
    return push(estimator, {reports, nullptr, ORME_F64, rows, dim, static_cast<ptrdiff_t>(dim)});
}

orme_status orme_push_round_f32(orme_estimator* estimator, const float* reports, size_t rows, size_t dim) {
    return push(estimator, {reports, nullptr, ORME_F32, rows, dim, static_cast<ptrdiff_t>(dim)});
}

orme_status orme_push_strided(orme_estimator* estimator, const void* reports, orme_type type, size_t rows, size_t dim,
                              ptrdiff_t row_stride, ptrdiff_t column_stride, const char* const* names,
                              const double* weights) {
    return push(estimator, {reports, nullptr, as_int(type), rows, dim, row_stride, column_stride, names, weights});
}

orme_status orme_push_rows(orme_estimator* estimator, const void* const* reports, orme_type type, size_t rows,
                           size_t dim, const char* const* names, const double* weights) {
    return push(estimator, {nullptr, reports, as_int(type), rows, dim, 0, 1, names, weights});
}

orme_status orme_push_pieces(orme_estimator* estimator, const void* const* pieces, const orme_type* types, size_t rows,
                             const size_t* sizes, size_t count, const char* const* names, const double* weights) {
    return push(estimator, {nullptr, pieces, ORME_F64, rows, 0, 0, 1, names, weights, {count, sizes, types}});
}

orme_status orme_forget_source(orme_estimator* estimator, const char* name) {
    return guarded([&] { required(estimator, "estimator")->forget(required(name, "name")); });
}

orme_status orme_drop_estimate(orme_estimator* estimator) {
    return guarded([&] { required(estimator, "estimator")->drop_estimate(); });
}

orme_status orme_set_note(orme_estimator* estimator, const char* text) {
    return guarded([&] { required(estimator, "estimator")->set_note(required(text, "text")); });
}

const char* orme_note(const orme_estimator* estimator) { return estimator != nullptr ? estimator->note().c_str() : ""; }

orme_status orme_save(const orme_estimator* estimator, void* buffer, size_t capacity, size_t* size) {
    return guarded([&] {
        orme::save_to_memory<Estimator>(*required(estimator, "estimator"), buffer, capacity, *required(size, "size"));
    });
}

orme_status orme_load(const void* buffer, size_t size, orme_estimator** out) {
    return give(out, [&] { return orme::load_from_memory<Estimator>(required(buffer, "buffer"), size); });
}

orme_status orme_save_file(const orme_estimator* estimator, const char* path) {
    return guarded([&] { orme::save_to_file<Estimator>(*required(estimator, "estimator"), required(path, "path")); });
}

orme_status orme_load_file(const char* path, orme_estimator** out) {
    return give(out, [&] { return orme::load_from_file<Estimator>(required(path, "path")); });
}
