/** A run's settings: their types, their presets, and the layers of TOML that they are resolved from. */
package org.sagaimu.pipeline.internal.settings;
