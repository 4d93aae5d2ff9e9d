# Helpers that the manual never showed, and that were replaced outright. Their modules still import.
newton_seeker.control.scan_health: [Standstill, Standstill.is_belied]
newton_seeker.search.coverage: [Coverage.look]
newton_seeker.search.goals: [novelty, is_exhausted, most_promising]
newton_seeker.search.inference: [Inference, is_clean, from_radio, from_light]
newton_seeker.search.light: [Brightest, brightest, is_flat, stands_out, outdated]
newton_seeker.search.mission: [Phase.ARRIVED, Mission.reject_peak]
newton_seeker.search.radio: [SUMMIT_PLACES, strongest, RadioModel, RadioModel.summit]
newton_seeker.search.track: [STRETCH, Track.split]
newton_seeker.search.verdict: [AT_GOAL, Verdict, Verdict.settled, Verdict.update, Verdict.reject, Verdict.judge,
  Verdict.still_holds, Verdict.has_faded]
