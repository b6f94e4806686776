/** Signal processing on plain arrays: anti-aliased resampling of even and uneven samples. */
package org.sagaimu.data.internal.signal;
