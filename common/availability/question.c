#include "common/availability/question.h"

void availability_question_release(AvailabilityQuestion *question) {
  FOR_EACH (target, question->targets)
    RELEASE(target->switches);
  RELEASE(question->targets);
  RELEASE(question->sources);
  RELEASE(question->via);
}
