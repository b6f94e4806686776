/**
 * The interfaces through which other projects extend Saga.
 *
 * <p>A plug-in implements {@link org.sagaimu.spi.Mask}, {@link org.sagaimu.spi.PretextTask}, {@link
 * org.sagaimu.spi.Backbone}, {@link org.sagaimu.spi.Head} or {@link org.sagaimu.spi.Reader}. Saga implements the other
 * interfaces here, and later releases may add methods to those.
 *
 * <p>An array that holds a window is laid out channel by channel: the value of channel {@code c} at time {@code t} is at
 * {@code c * length + t}. The channels are x, y and z of each sensor: acceleration in g, then rotation in rad/s, then
 * the direction of the magnetic field. A dataset may lack any of the sensors, or repeat them for each placement.
 */
package org.sagaimu.spi;
