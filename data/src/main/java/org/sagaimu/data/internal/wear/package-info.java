/** What the still periods of a recording show: when the device was not worn, and how its accelerometer is off. */
package org.sagaimu.data.internal.wear;
