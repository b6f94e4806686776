package org.sagaimu.pipeline.internal.migration.resume;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sagaimu.core.internal.progress.Progress;
import org.sagaimu.pipeline.internal.BackboneKey;
import org.sagaimu.pipeline.internal.Input;
import org.sagaimu.pipeline.internal.Setup;
import org.sagaimu.pipeline.internal.settings.Overrides;
import org.sagaimu.pipeline.internal.settings.Settings;

class Format1KeysTest {
    private static final Input INPUT = Input.of(Path.of("../cli/src/test/resources/format-1/simulated.csv"));

    /** These are the keys that release 0.2.0 gave. */
    @ParameterizedTest
    @CsvSource({
        "cl-har, aafef0f499a35d0fae97",
        "limu, 91bd47d6927abd01276b",
        "patchtst, 7d9e7e510158a81502aa",
        "saga, 2ca2a65c0ae717be7b73",
        "tpn, cc44a6148eb64b4c6e47"
    })
    void aReleasedKeyNamesResultsButNoCachedBackbone(String method, String released) {
        Settings settings = EarlierDefaults.FORMAT_1.apply(
                Overrides.NONE
                        .withText(
                                "recipe = 'paper'\nwindow.length = 60\nwindow.rate_hz = 20\npretrain.epochs = 1",
                                "test")
                        .with("method", method, "test")
                        .resolve(),
                key -> false);
        Setup setup = Setup.of(INPUT, INPUT.read(settings, Progress.silent()), settings);
        assertThat(Format1Keys.backbone(setup)).isEqualTo(released);
        assertThat(BackboneKey.of(setup)).isNotEqualTo(released);
    }
}
