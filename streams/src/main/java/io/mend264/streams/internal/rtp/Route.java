package io.mend264.streams.internal.rtp;

/**
 * Where and when a datagram arrived.
 *
 * @param hosts a number for the pair of addresses that it went between
 * @param flow a number for the ports or the channel that it came through
 * @param arrivalUs the receiver's clock, or 0 throughout if there is none
 */
public record Route(int hosts, int flow, long arrivalUs) {}
