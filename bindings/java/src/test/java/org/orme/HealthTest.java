package org.orme;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.orme.Support.assertFails;
import static org.orme.Support.byName;
import static org.orme.Support.byPosition;
import static org.orme.Support.named;
import static org.orme.Support.noise;
import static org.orme.Support.reserialized;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** What an estimator says beside its estimate: health, cut values and camps. */
class HealthTest {
    @Test
    void aFaultRaisesOneEventAlsoAcrossSerialization() throws Exception {
        List<HealthEvent> events = new ArrayList<>();
        try (var first = Estimator.builder().health(true).build()) {
            for (int t = 0; t < 60; t++) {
                first.push(named(noise(t, 8, 1, 0)));
                events.addAll(first.events());
            }
            try (Estimator estimator = reserialized(first)) {
                assertArrayEquals(first.toByteArray(), estimator.toByteArray());
                for (int t = 60; t < 70; t++) {
                    double[][] reports = noise(t, 8, 1, 0);
                    reports[3][0] += 50;
                    estimator.push(named(reports));
                    events.addAll(estimator.events());
                }
                assertEquals(List.of("s3"), estimator.faultyNames());
                assertTrue(estimator.faulty()[3]);
            }
        }
        assertEquals(1, events.size());
        HealthEvent event = events.get(0);
        assertEquals(List.of(AlertChange.RAISED, 3, "s3", 0, 60L),
            List.of(event.change(), event.source(), event.name(), event.coordinate(), event.since()));
        assertEquals(50, event.size(), 4);
    }

    @Test
    void aWildValueIsListedAsCut() {
        double[][] reports = noise(1, 12, 3, 0);
        try (var estimator = Estimator.builder().sources(12).explain(true).build()) {
            for (int t = 0; t < 30; t++) {
                estimator.push(noise(t, 12, 3, 0));
            }
            reports[5][2] = 40;
            estimator.push(reports);
            CutValue cut = estimator.cutValues().stream().filter(one -> one.source() == 5).findFirst().orElseThrow();
            assertEquals(List.of("5", 2, 40.0), List.of(cut.name(), cut.coordinate(), cut.value()));
            assertTrue(cut.share() < 0.5);
            assertEquals(List.of(), estimator.camps());
        }
    }

    @Test
    void theSafeguardsShiftIsGiven() {
        // A third of the sources read high, which is far more than epsilon lets the filter remove.
        try (var estimator = Estimator.builder().sources(90).epsilon(0.01).explain(true).build()) {
            estimator.push(noise(1, 90, 1, 30));
            assertTrue(estimator.safeguardShift()[0] < -0.5);
        }
    }

    @Test
    void twoCampsAreNamed() {
        try (var estimator = byName()) {
            estimator.push(named(new double[][] {{90}, {10}, {90.2}, {10.2}, {90.1}, {10.1}}));
            assertTrue(estimator.warnings().contains(Warning.TWO_CAMPS));
            assertEquals(List.of(new Camp(0, 10.1, List.of(1, 3, 5), List.of("s1", "s3", "s5")),
                             new Camp(0, 90.1, List.of(0, 2, 4), List.of("s0", "s2", "s4"))),
                estimator.camps());
        }
    }

    @Test
    void aResultWhoseOptionIsOffNamesTheOption() {
        try (var estimator = byPosition(5)) {
            estimator.push(Support.SOUND);
            assertFails(UnsupportedOperationException.class, "health", estimator::events);
            assertFails(UnsupportedOperationException.class, "health", estimator::faulty);
            assertFails(UnsupportedOperationException.class, "explain", estimator::cutValues);
        }
    }
}
