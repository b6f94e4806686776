// Runs the model on samples from the serial port, and prints a line for each window.
// Send one sample a line, as numbers between commas: @INPUT@.
// To use the board's own sensor, fill the sample from its driver in loop().
#include <saga_model.h>

void setup() {
  Serial.begin(115200);
}

void loop() {
  if (!Serial.available()) {
    return;
  }
  saga_raw sample[SAGA_CHANNELS];
  for (int channel = 0; channel < SAGA_CHANNELS; channel++) {
#ifdef SAGA_INTEGER_ONLY
    sample[channel] = Serial.parseInt();
#else
    sample[channel] = Serial.parseFloat();
#endif
  }
  Serial.find('\n');

  static saga_output output[SAGA_OUTPUTS];
  int result = saga_push(sample, output);
#ifdef SAGA_LAG
  if (result != SAGA_NO_WINDOW) {
    result = saga_decode(output);  // the class of the window that came SAGA_LAG windows earlier
  }
#endif
  if (result != SAGA_NO_WINDOW) {
#ifdef SAGA_CLASSIFIES
    Serial.println(saga_classes[result]);
#else
    for (int i = 0; i < SAGA_OUTPUTS; i++) {
      Serial.print(output[i], 4);
      Serial.print(i + 1 < SAGA_OUTPUTS ? ',' : '\n');
    }
#endif
  }
}
