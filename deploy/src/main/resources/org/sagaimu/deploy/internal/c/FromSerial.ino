// Runs the model on samples from the serial port, and prints a line for each window.
// Send one sample a line, as numbers between commas: @INPUT@.
// To use the board's own sensor, fill the sample from its driver in loop().
#include <saga_model.h>
#include <stdlib.h>

void setup() {
  Serial.begin(115200);
}

// Returns whether the line holds a number for each channel. Serial.parseFloat would read 1e-05 as two numbers.
static bool parse(const char *line, saga_raw sample[SAGA_CHANNELS]) {
  for (int channel = 0; channel < SAGA_CHANNELS; channel++) {
    char *end;
#ifdef SAGA_INTEGER_ONLY
    sample[channel] = (saga_raw)strtol(line, &end, 10);
#else
    sample[channel] = (saga_raw)strtod(line, &end);
#endif
    if (end == line) {
      return false;
    }
    for (line = end; *line == ' ' || *line == ','; line++) {
    }
  }
  return true;
}

// Takes what has arrived, and returns true when that completes a sample. Other lines, such as a header, are skipped.
static bool read_sample(saga_raw sample[SAGA_CHANNELS]) {
  static char line[32 * SAGA_CHANNELS];
  static unsigned length;
  while (Serial.available()) {
    char next = (char)Serial.read();
    if (next == '\n') {
      bool whole = length + 1 < sizeof line;
      line[length] = 0;
      length = 0;
      return whole && parse(line, sample);
    } else if (length + 1 < sizeof line) {
      line[length++] = next;
    }
  }
  return false;
}

void loop() {
  saga_raw sample[SAGA_CHANNELS];
  if (!read_sample(sample)) {
    return;
  }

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
