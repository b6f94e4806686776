package org.sagaimu.deploy.internal.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sagaimu.data.internal.Sensor;

class ReadingUnitTest {
    @ParameterizedTest
    @CsvSource({
        "ACC, m/s^2, 0.101972, m/s2",
        "ACC, 0.244mg, 0.000244, 0.244 mg",
        "ACC, 1/4096 g, 0.000244141, 1/4096 g",
        "ACC, 4096/g, 0.000244141, 1/4096 g",
        "ACC, 1e-2 m/s2, 0.00101972, 1e-2 m/s2",
        "GYRO, 70mdps, 0.00122173, 70 mdeg/s",
        "GYRO, 2000/32768deg/s, 0.00106526, 2000/32768 deg/s"
    })
    void aDataSheetsSensitivityIsRead(Sensor sensor, String text, double size, String name) {
        ReadingUnit unit = ReadingUnit.parse(sensor, text, "--flag");
        assertThat(unit.size()).isCloseTo(size, withinPercentage(0.001));
        assertThat(unit.name()).isEqualTo(name);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "4096", "0g", "1/0g", "-1g", "0,244mg", "1e999g", "deg/s", "g/4096"})
    void otherTextIsRefused(String text) {
        assertThatThrownBy(() -> ReadingUnit.parse(Sensor.ACC, text, "--flag"))
                .hasMessageContainingAll("--flag", "4096/g");
    }
}
