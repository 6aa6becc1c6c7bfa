// The calls that make and read a review.
#include <algorithm>

#include "api/boundary.hpp"
#include "review/review.hpp"

using orme::give;
using orme::guarded;
using orme::required;
using orme::review::Review;

struct orme_review : Review {
    explicit orme_review(Review&& review) noexcept : Review(std::move(review)) {}
};

namespace {

template <class T>
std::span<T> rows_of(const Review& review, T* out, size_t rows, size_t dim, size_t expected, const char* what) {
    if (rows != expected || dim != review.dim()) {
        orme::fail(ORME_ERROR_SHAPE, "out has room for ", rows, " rows of ", dim, ", but there are ", expected, " ",
                   what, " of ", review.dim());
    }
    return {required(out, "out"), rows * dim};
}

}  // namespace

orme_status orme_review_create(const size_t* when, const size_t* who, const double* values, size_t reports,
                               size_t rounds, size_t sources, size_t dim, const orme_options* or_null,
                               orme_review** out) {
    return orme_review_create_weighted(when, who, values, nullptr, reports, rounds, sources, dim, or_null, 0, out);
}

orme_status orme_review_create_weighted(const size_t* when, const size_t* who, const double* values,
                                        const double* weights, size_t reports, size_t rounds, size_t sources,
                                        size_t dim, const orme_options* or_null, size_t threads, orme_review** out) {
    return give(out, [&] {
        return Review({when, who, values, weights, reports, rounds, sources, dim},
                      or_null != nullptr ? *or_null : orme_options(), orme::Team(threads));
    });
}

void orme_review_destroy(orme_review* or_null) { delete or_null; }

orme_status orme_review_set_labels(orme_review* review, const char* what, const char* const* labels, size_t count) {
    return guarded([&] { required(review, "review")->set_labels(required(what, "what"), labels, count); });
}

orme_status orme_review_get_option(const orme_review* review, const char* name, const char** value) {
    return guarded(
        [&] { *required(value, "value") = required(review, "review")->options().get(required(name, "name")); });
}

unsigned orme_review_warnings(const orme_review* review) { return review != nullptr ? review->findings().warnings : 0; }

orme_status orme_review_estimates(const orme_review* review, double* out, size_t rounds, size_t dim) {
    return guarded([&] {
        const Review& own = *required(review, "review");
        own.by_round(own.findings().estimates, rows_of(own, out, rounds, dim, own.rounds(), "rounds"));
    });
}

orme_status orme_review_standard_errors(const orme_review* review, double* out, size_t rounds, size_t dim) {
    return guarded([&] {
        const Review& own = *required(review, "review");
        own.by_round(own.findings().standard_errors, rows_of(own, out, rounds, dim, own.rounds(), "rounds"));
    });
}

orme_status orme_review_figure(const orme_review* review, const char* name, double* out, size_t sources, size_t dim) {
    return guarded([&] {
        const Review& own = *required(review, "review");
        own.by_source(required(name, "name"), rows_of(own, out, sources, dim, own.sources(), "sources"));
    });
}

orme_status orme_review_faulty(const orme_review* review, uint8_t* out, size_t reports, size_t dim) {
    return guarded([&] {
        const Review& own = *required(review, "review");
        const std::vector<uint8_t>& faulty = own.findings().faulty;
        std::ranges::copy(faulty, rows_of(own, out, reports, dim, faulty.size() / own.dim(), "reports").begin());
    });
}

orme_status orme_review_sources(const orme_review* review, orme_table** out) {
    return give(out, [&] { return required(review, "review")->source_table(); });
}

orme_status orme_review_episodes(const orme_review* review, orme_table** out) {
    return give(out, [&] { return required(review, "review")->episode_table(); });
}

orme_status orme_review_summary(orme_review* review, size_t most, const char** text) {
    return guarded([&] {
        const char*& place = *required(text, "text");
        place = required(review, "review")->summary(most).c_str();
    });
}
